package host_test

import (
	"context"
	"fmt"
	"log"

	"hasten/host"
)

func Example() {
	ctx := context.Background()
	m := host.New(host.Options{})
	defer m.Close()

	if err := m.Set("hours", []float64{100, 200, 300, 400}); err != nil {
		log.Fatal(err)
	}
	const script = `fit = likelihood.model{family = dist.exponential}:fit(lifedata.new{time = hours})`
	if err := m.Run(ctx, "fit.lua", script); err != nil {
		log.Fatal(err)
	}
	life, err := m.Eval(ctx, "1 / fit.estimate.rate")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean life: %.1f hours\n", life)
	// Output: mean life: 250.0 hours
}
