package journal

import (
	"fmt"
	"hash/crc32"
	"math"
	"runtime"
	"runtime/debug"
)

// Build says what computed the replications of a log. Two equal Builds give the same bits.
type Build struct {
	Version  string `json:"version"`
	Revision string `json:"revision,omitempty"`
	Go       string `json:"go"`
	Target   string `json:"target"`
	// Maths is a checksum of Go's elementary functions, whose last bit depends
	// on whether the processor fuses multiplication and addition.
	Maths string `json:"maths"`
}

// ThisBuild describes the running program.
func ThisBuild(version string) Build {
	b := Build{Version: version, Go: runtime.Version(), Target: runtime.GOARCH, Maths: mathsChecksum()}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			switch setting.Key {
			case "vcs.revision":
				b.Revision = setting.Value[:min(12, len(setting.Value))]
			case "GOAMD64", "GOARM64":
				b.Target += "/" + setting.Value
			}
		}
	}
	return b
}

func mathsChecksum() string {
	var results []byte
	for i := 1; i <= 256; i++ {
		x := float64(i) / 37
		gamma, _ := math.Lgamma(x)
		for _, y := range []float64{math.Exp(x), math.Exp(-x), math.Log(x), math.Expm1(x), math.Log1p(x), math.Pow(x, 1.7), math.Erfc(x), gamma} {
			results = order.AppendUint64(results, math.Float64bits(y))
		}
	}
	return fmt.Sprintf("%08x", crc32.Checksum(results, castagnoli))
}

func (b Build) String() string {
	if b == (Build{}) {
		return "an unknown build"
	}
	version := b.Version
	if b.Revision != "" {
		version += " " + b.Revision
	}
	return fmt.Sprintf("Hasten %s (%s, %s, maths %s)", version, b.Go, b.Target, b.Maths)
}
