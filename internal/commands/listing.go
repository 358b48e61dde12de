package commands

import (
	"cmp"
	"context"

	"snapscope/internal/analysis/study"
	"snapscope/internal/files/setup"
)

// list shows the time of a computation that gives many results, and writes a record for each. After an
// error it still writes those that there are.
func list[R any](ctx context.Context, a *app, f format, fields study.Table[R], compute func() ([]R, error)) error {
	_, stop := a.watch(ctx)
	results, err := compute()
	stop()
	return cmp.Or(a.writeRecords(f, recordsOf(fields, a.setup, results)), failed(err))
}

func recordsOf[R any](fields study.Table[R], at setup.Setup, results []R) []record {
	records := make([]record, len(results))
	for i := range results {
		records[i] = record(fields.Append(nil, at, &results[i]))
	}
	return records
}
