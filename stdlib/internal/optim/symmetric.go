package optim

// Small symmetric matrices are held as their lower triangle, row by row. gonum's
// Cholesky costs 1.2 microseconds at 4 x 4, which is a third of a whole fit.

// Factorise overwrites an n x n matrix with L and 1/D of its decomposition L D L'. It returns the
// smallest ratio of a pivot to its diagonal entry, or 0 unless the matrix is positive definite.
func Factorise(a []float64, n int) (conditioning float64) {
	conditioning = 1
	for i, start := 0, 0; i < n; i, start = i+1, start+i+1 {
		row := a[start : start+i+1]
		for j, above := 1, 1; j < i; j, above = j+1, above+j+1 {
			sum := row[j]
			for k, l := range a[above : above+j] {
				sum -= row[k] * l
			}
			row[j] = sum
		}
		pivot := row[i]
		for j, diagonal := 0, 0; j < i; j, diagonal = j+1, diagonal+j+2 {
			l := row[j] * a[diagonal]
			pivot -= l * row[j]
			row[j] = l
		}
		if !(pivot > 0) {
			return 0
		}
		if pivot < conditioning*row[i] {
			conditioning = pivot / row[i]
		}
		row[i] = 1 / pivot
	}
	return conditioning
}

// Solve overwrites b with the solution of A x = b, given the factors of A.
func Solve(factors, b []float64) {
	start := 0
	for i := range b {
		sum := b[i]
		for k, l := range factors[start : start+i] {
			sum -= l * b[k]
		}
		b[i], start = sum, start+i+1
	}
	for i, diagonal := 0, 0; i < len(b); i, diagonal = i+1, diagonal+i+2 {
		b[i] *= factors[diagonal]
	}
	for i := len(b) - 1; i > 0; i-- {
		start -= i + 1
		for k, l := range factors[start : start+i] {
			b[k] -= l * b[i]
		}
	}
}

// Invert writes the whole n x n inverse of A, given its factors.
func Invert(factors, inverse []float64, n int) {
	for i := n - 1; i >= 0; i-- { // Takahashi's recurrence
		for j := n - 1; j >= i; j-- {
			sum := 0.0
			if j == i {
				sum = factors[i*(i+3)/2]
			}
			for k := i + 1; k < n; k++ {
				sum -= factors[k*(k+1)/2+i] * inverse[k*n+j]
			}
			inverse[i*n+j], inverse[j*n+i] = sum, sum
		}
	}
}
