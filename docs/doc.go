// Package docs holds the manual and the tests that keep it true. It is not
// offered as a Go API.
package docs

//go:generate go run ../cmd/hasten doc --markdown reference
