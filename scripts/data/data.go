// Package data embeds the example data. To add a set, put NAME.csv here and describe it in examples.json.
// It is not offered as a Go API.
package data

import "embed"

// Files holds examples.json and the files that it describes.
//
//go:embed examples.json *.csv
var Files embed.FS
