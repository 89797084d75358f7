package quad

import "math"

// The 21-point Kronrod extension of the 10-point Gauss rule on (-1, 1), which
// gonum lacks: positive nodes in descending order, then zero.
var (
	kronrodNodes = [11]float64{
		0.995657163025808080735527280689003, 0.973906528517171720077964012084452,
		0.930157491355708226001207180059508, 0.865063366688984510732096688423493,
		0.780817726586416897063717578345042, 0.679409568299024406234327365114874,
		0.562757134668604683339000099272694, 0.433395394129247190799265943165784,
		0.294392862701460198131126603103866, 0.148874338981631210884826001129720, 0,
	}
	kronrodWeights = [11]float64{
		0.011694638867371874278064396062192, 0.032558162307964727478818972459390,
		0.054755896574351996031381300244580, 0.075039674810919952767043140916190,
		0.093125454583697605535065465083366, 0.109387158802297641899210590325805,
		0.123491976262065851077958109831074, 0.134709217311473325928054001771707,
		0.142775938577060080797094273138717, 0.147739104901338491374841515972068,
		0.149445554002916905664936468389821,
	}
	gaussWeights = [11]float64{
		1: 0.066671344308688137593568809893332, 3: 0.149451349150580593145776339657697,
		5: 0.219086362515982043995534934228163, 7: 0.269266719309996355091226921569469,
		9: 0.295524224714752870173815619188769,
	}
)

// panel is a range of s within a piece, with one estimate for each component.
type panel struct {
	piece    piece
	from, to float64
	// estimates has one entry for each component of the integrand.
	estimates []estimate
}

type estimate struct {
	value float64
	size  float64 // the integral of the absolute value
	err   float64
}

// addPanel applies the Kronrod rule to a range of s.
func (in *integral) addPanel(p piece, from, to float64) error {
	n := len(in.y)
	if in.values == nil {
		in.values = make([]float64, n)
	}
	centre, half := (from+to)/2, (to-from)/2
	estimates := make([]estimate, n)
	for k := range 2*len(kronrodNodes) - 1 {
		i := k / 2
		s := centre + half*kronrodNodes[i]*float64(1-k%2*2)
		if !in.sample(in.values, p, s) {
			return notFinite(p, s)
		}
		for j, v := range in.values {
			e := &estimates[j]
			e.value += half * kronrodWeights[i] * v
			e.size += half * kronrodWeights[i] * math.Abs(v)
			e.err += half * (kronrodWeights[i] - gaussWeights[i]) * v
		}
	}
	for j := range estimates {
		// The difference measures the Gauss rule. Once that has converged the
		// Kronrod rule is far better, which QUADPACK's power of 1.5 allows for.
		if e := &estimates[j]; e.size > 0 {
			r := 200 * math.Abs(e.err) / e.size
			e.err = e.size * min(1, r*math.Sqrt(r))
		}
	}
	in.panels = append(in.panels, panel{p, from, to, estimates})
	return nil
}
