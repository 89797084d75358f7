// Package bindings lists Hasten's Lua modules. It is not offered as a Go API.
package bindings

import (
	"hasten/bindings/bind"
	"hasten/bindings/censorlua"
	"hasten/bindings/designlua"
	"hasten/bindings/distlua"
	"hasten/bindings/lifedatalua"
	"hasten/bindings/likelihoodlua"
	"hasten/bindings/mathlua"
	"hasten/bindings/plotlua"
	"hasten/bindings/randomlua"
	"hasten/bindings/reportlua"
	"hasten/bindings/samplerlua"
	"hasten/bindings/statslua"
	"hasten/bindings/stresslua"
	"hasten/bindings/studylua"
	"hasten/bindings/trace"
)

func init() {
	bind.Declare(
		distlua.Module,
		stresslua.Module,
		censorlua.Module,
		lifedatalua.Module,
		likelihoodlua.Module,
		designlua.Module,
		mathlua.Module,
		plotlua.Module,
		randomlua.Module,
		reportlua.Module,
		samplerlua.Module,
		statslua.Module,
		studylua.Module,
	)
}

// Open installs every module in a machine whose standard libraries are open.
func Open(h bind.Host) {
	bind.Open(h)
	trace.Open(h.State())
}
