package commands

import (
	"context"
	"errors"
	"testing"
)

func TestReadingASetupDoesNotOutlastAnInterrupt(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	err := unlessCancelled(ctx, func() error {
		interrupt()
		<-t.Context().Done() // a file that takes for ever
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
