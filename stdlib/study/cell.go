package study

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"hasten/stdlib/lifedata"
)

// A Cell is one setting of a study.
type Cell struct {
	Point Point
	Reps  int
	// Truth holds the true values by name.
	Truth map[string]float64
	// Generate draws the samples.
	Generate *Callback[*lifedata.Data]
	Methods  []Named
}

// A Callback is a function of a replication, of which each goroutine has its own copy.
type Callback[T any] struct {
	Fingerprint string
	Start       func(w *Worker) (func(r *Replication) (T, error), error)
}

// Named is a Method under the name that the results give it.
type Named struct {
	Name string
	Method
}

// prepared is a checked Cell.
type prepared struct {
	*Cell
	seed       uint64
	series     *series
	procedures []*Procedure
	// The declared outputs of method m are outputs[firstOutput[m]:firstOutput[m+1]].
	outputs     []output
	firstOutput []int
}

func (c *prepared) truthOf(name string) float64 {
	if x, ok := c.Truth[name]; ok {
		return x
	}
	return math.NaN()
}

func (c *Cell) prepare(seed uint64) (*prepared, error) {
	if len(c.Methods) == 0 {
		return nil, errors.New("methods is empty; give at least one, as in methods = {mle = study.mle{}}")
	}
	p := &prepared{Cell: c, seed: seed, firstOutput: []int{0, 0}}
	var names, fingerprints []string
	for i, m := range c.Methods {
		if m.Name == "" || strings.Contains(m.Name, ".") {
			return nil, fmt.Errorf("a method's name cannot be empty or hold a dot, got %q", m.Name)
		}
		procedure, err := m.Prepare(c)
		if err != nil {
			return nil, fmt.Errorf("method %s: %w", m.Name, err)
		}
		p.declare(i+1, procedure)
		names = append(names, m.Name)
		fingerprints = append(fingerprints, fmt.Sprintf("%q %q %q %q", m.Name, procedure.Fingerprint, procedure.Variants, procedure.Parameters))
	}
	p.series = newSeries(c.Point.String(), c.Reps, map[string]string{
		"seed": strconv.FormatUint(seed, 10), "cell": c.Point.identity(), "truth": fmt.Sprint(c.Truth),
		"generator": c.Generate.Fingerprint, "methods": strings.Join(fingerprints, "\n"),
	})
	p.series.Methods = names
	p.series.start = func(w *Worker) (func(int, []byte) ([]byte, error), error) {
		r, err := p.newRunner(w)
		if err != nil {
			return nil, c.Point.Blame(err)
		}
		return r.replicate, nil
	}
	return p, nil
}

func (c *prepared) declare(method int, procedure *Procedure) {
	variants := procedure.Variants
	if len(variants) < 2 {
		variants = []string{""}
	}
	for _, variant := range variants {
		for _, parameter := range procedure.Parameters {
			c.outputs = append(c.outputs, output{method, variant, parameter})
		}
	}
	c.procedures, c.firstOutput = append(c.procedures, procedure), append(c.firstOutput, len(c.outputs))
}

func (c *prepared) startDrawing(w *Worker) (Estimator, error) {
	generate, err := c.Generate.Start(w)
	return func(r *Replication, _ []Estimate) (err error) {
		r.Data, err = generate(r)
		return err
	}, err
}
