//go:build !release

package notices

var shipped string
