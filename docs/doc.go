// Package docs holds the manual and the tests that keep it true. It is not
// offered as a Go API.
package docs

//go:generate go test -run TestReferenceIsCurrent . -rewrite
