//go:build !unix

package ui

func jobControl() bool { return false }
