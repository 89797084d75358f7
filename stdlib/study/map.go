package study

import (
	"context"
	"fmt"
	"strconv"

	"hasten/stdlib/random"
)

// A Mapping is a function to repeat, each time on a random stream of its own.
type Mapping struct {
	Reps int
	Seed uint64
	// The function returns its result as bytes, which are copied at once.
	*Callback[[]byte]
}

// Mapped holds the results of a Mapping.
type Mapped struct {
	Values  [][]byte // nil for a replication that failed or was not reached
	Done    int
	Failed  int
	Issues  []Issue
	Printed string
}

// Fatal marks an error that stops a whole study, where any other fails one replication.
type Fatal struct{ Err error }

func (f Fatal) Error() string { return f.Err.Error() }

// Stream returns the stream of one replication of a Mapping.
func (m *Mapping) Stream(number int) *random.Stream {
	return random.New(m.Seed, mapKey, uint64(number), dataKey)
}

// mapKey stands where a study has the hash of a cell's values.
const mapKey = 0

// Map runs a Mapping. After an interrupt it returns what was finished, with the context's error.
func Map(ctx context.Context, m *Mapping, o Options) (*Mapped, error) {
	s := newSeries("", m.Reps, map[string]string{"seed": strconv.FormatUint(m.Seed, 10), "function": m.Fingerprint})
	s.start = m.start
	j := &job{Options: o, series: []*series{s}}
	ready, err := o.Session.begin(ctx, j)
	if err == nil && !ready {
		err = o.Session.await(ctx, j)
	}
	if err != nil {
		return nil, err
	}
	result, tallies := &Mapped{Values: make([][]byte, m.Reps)}, new(ledger)
	err = j.run(ctx, j.everything, func(b *block) { tallies.add(b.number, result.take(b)) })
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	tallies.close()
	result.Done, result.Failed, result.Issues = tallies.done, tallies.failed, tallies.issues
	result.Printed = tallies.printedText()
	return result, err
}

func (m *Mapping) start(w *Worker) (func(int, []byte) ([]byte, error), error) {
	run, err := m.Start(w)
	if err != nil {
		return nil, err
	}
	r := &Replication{Context: w.Context, seed: m.Seed, cell: mapKey}
	var value []byte
	step := func(r *Replication, _ []Estimate) (err error) {
		value, err = run(r)
		return err
	}
	return func(number int, dst []byte) ([]byte, error) {
		r.begin(number, dst)
		ok, err := r.attempt(noMethod, dataKey, step, nil)
		if err != nil {
			return nil, fmt.Errorf("replication %d: %w", number, err)
		}
		if ok {
			r.record = appendItem(r.record, itemValue, noMethod, value)
		}
		return r.record, nil
	}, nil
}

func (m *Mapped) take(b *block) *sheet {
	s := newSheet()
	values := make([]byte, 0, len(b.data))
	for number, record := range b.all() {
		for it := range items(record) {
			if it.kind == itemValue {
				values = append(values, it.data...)
				m.Values[number-1] = values[len(values)-len(it.data):]
			}
			s.note(number, it)
		}
		s.done++
		if m.Values[number-1] == nil {
			s.failed++
		}
	}
	return s
}
