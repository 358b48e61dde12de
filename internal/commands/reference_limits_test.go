package commands

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"regexp"
	"strconv"
	"testing"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/design"
	"snapscope/internal/analysis/odds"
	"snapscope/internal/background"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/sheet"
	snaptable "snapscope/internal/files/table"
	"snapscope/internal/lesson/script"
	"snapscope/internal/testing/generated"
	"snapscope/internal/testing/repository"
	"snapscope/sim"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

// constantIn reads a whole number from the source, so that no package need export one just for the manual.
func constantIn(t *testing.T, path, name string) int {
	t.Helper()
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, repository.Path(path), nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	for node := range ast.Preorder(file) {
		if spec, ok := node.(*ast.ValueSpec); ok && spec.Names[0].Name == name {
			result, err := types.Eval(files, nil, token.NoPos, types.ExprString(spec.Values[0]))
			if err != nil {
				t.Fatal(err)
			}
			value, _ := constant.Float64Val(result.Value)
			return int(value)
		}
	}
	t.Fatalf("%s has no constant %s", path, name)
	return 0
}

var lastThousands = regexp.MustCompile(`(\d)(\d{3})\b`)

func limitParts(t *testing.T) generated.Parts {
	count := func(what string, n int) string {
		digits := strconv.Itoa(n)
		for lastThousands.MatchString(digits) {
			digits = lastThousands.ReplaceAllString(digits, "$1,$2")
		}
		return generated.Row(what, digits)
	}
	size := func(what string, bytes int) string { return generated.Row(what, fmt.Sprintf("%d MB", bytes>>20)) }
	percent := func(what string, share float64) string { return generated.Row(what, fmt.Sprintf("%.3g%%", 100*share)) }
	inSetupfile := func(file, name string) int { return constantIn(t, "internal/files/setupfile/"+file, name) }
	header := generated.Header("What", "At most")
	return generated.Parts{
		"structures": header +
			count("Units", truss.MaxUnits) +
			count("Arches among them", truss.MaxArches) +
			count("Units in the explorer and in `plot`", background.MaxUnits) +
			count("Units in `graph`", bifurcation.MaxGraphUnits) +
			count("Units in `branches`", bifurcation.MaxPathUnits) +
			count("Units in `drive --write`, and its pulses", design.MaxWriteUnits) +
			count("Springs", truss.MaxSprings) +
			count("Legs of a drive", truss.MaxLegs) +
			count("Broad peaks and valleys of a force law", constantIn(t, "truss/shape.go", "mostTurns")) +
			count("Stiffness of a link over that of its unit", constantIn(t, "internal/mechanics/mechanism/scales.go", "stiffestLink")) +
			generated.Row("Size of any number", numeral.Format(setup.MaxScale)),
		"commands": header +
			count("Steps of one release or drive", sim.StepBudget) +
			count("Points of a sweep", setup.MaxPoints) +
			count("Points of a sweep in `plot odds`", mostOddsPoints) +
			count("`--jobs`", maxJobs) +
			count("Free parameters", design.MaxFree) +
			count("Wishes", design.MaxWishes) +
			count("`--samples`", odds.MaxSamples) +
			percent("`--scatter`", setup.MaxScatter) +
			percent("`--yield`", design.MaxYield),
		"setup files": header +
			size("Size of the file", inSetupfile("text.go", "maxFileSize")) +
			count("Values in it", inSetupfile("extent.go", "maxValues")) +
			count("Measured curves in it", inSetupfile("measured.go", "maxMeasured")) +
			count("Parameters of a force law", inSetupfile("formula.go", "maxLawKeys")) +
			count("Characters in the name of a force law or a parameter", inSetupfile("lawtable.go", "maxNameLength")) +
			count("Characters in a formula, with the formulas of its parameters written out", forcelaw.MaxLength) +
			count("Brackets, calls, signs and powers within each other", forcelaw.MaxDepth) +
			count("Choices of a question", script.MaxChoices) +
			count("Characters in a choice", inSetupfile("task.go", "maxChoiceLength")),
		"records": header +
			count("Rows of a force curve", sheet.MaxRows) +
			count("Rows of snap points", snaptable.MaxRows) +
			size("Size of the file", sheet.MaxSize) +
			size("Size of a workbook, unpacked", sheet.MaxUnpacked) +
			size("Text in a workbook", constantIn(t, "internal/files/sheet/workbook.go", "maxStrings")) +
			count("Sheets in a workbook", constantIn(t, "internal/files/sheet/workbook.go", "maxSheets")),
		"server": header +
			count("Connections without a session; beyond that the oldest is closed", constantIn(t, "internal/classroom/connection.go", "spareConnections")) +
			count("Wrong passwords on one connection", constantIn(t, "internal/classroom/access.go", "passwordTries")) +
			size("Input in one session", constantIn(t, "internal/classroom/input.go", "maxInput")),
	}
}
