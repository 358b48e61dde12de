package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// searches times whole commands that work backwards, on all cores.
func searches(binary string) error {
	const three = " --preset three-units"
	const angles = "design --free alpha1,alpha2,alpha3" + three
	table := filepath.Join(filepath.Dir(binary), "snaps.csv")
	sweep := "run --k12 0.01 --damping 0.7 --vary rate=1e-5:1e-2:30:log --format csv"
	rows, err := exec.Command(binary, strings.Fields(sweep)...).Output()
	if err := errors.Join(err, os.WriteFile(table, rows, 0o600)); err != nil {
		return err
	}
	for _, group := range []struct {
		name, command, cases string
		status               int
	}{
		{"Each order of three units", angles + " --want order=", "1>2>3 1>3>2 2>1>3 2>3>1 3>1>2 3>2>1", 0},
		{"Two orders at once", angles + " --want order=1>2>3 --want order=", "2>1>3 3>2>1", 1},
		{"A critical rate out of reach", "design --free k12,damping --want rate_simulated=", "0.5", 1},
		{"A fit of 30 rows, from near and far", "fit " + table + " --free k12,damping --damping ", "0 0.2 1000", 0},
		{"Each state of three units", "drive" + three + " --write ", "uuu duu udu ddu uud dud udd ddd", 0},
	} {
		var times []time.Duration
		for each := range strings.FieldsSeq(group.cases) {
			cmd, began := exec.Command(binary, strings.Fields(group.command+each)...), time.Now()
			if out, err := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != group.status {
				return errors.Join(fmt.Errorf("%v: %s", cmd, out), err)
			}
			times = append(times, time.Since(began))
		}
		fmt.Printf("%s: %v to %v\n", group.name, percentile(times, 0), percentile(times, 100))
	}
	return nil
}
