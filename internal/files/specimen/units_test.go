package specimen

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"golang.org/x/text/encoding/japanese"

	"snapscope/internal/testing/workbook"
)

const (
	gramForce  = 9.80665e-3
	poundForce = 4.4482216152605
)

func shiftJIS(text string) string {
	encoded, _ := japanese.ShiftJIS.NewEncoder().String(text)
	return encoded
}

func gauge(preamble string) string {
	return preamble + "Reading\tLoad\tTravel\tTime\n" + plain("1\t%[2]f\t%[1]f\t0.5", 1, poundForce)
}

func TestUnitsWhereverTheyAreStated(t *testing.T) {
	check(t, "grams", "ms,Travel (mm),Counts,Load (grams)\n"+plain("0,%g,7,%f", 1, gramForce), Options{}, "taken as a weight")
	check(t, "ounces first", "Load oz,Travel in\n"+plain("%[2]f,%.9[1]f", 25.4, poundForce/16), Options{}, "taken as a weight")
	check(t, "a force beats a mass", "mm,Mass (g),N\n"+plain("%[1]g,%[1]g,%[2]g", 1, 1), Options{})
	check(t, "centinewtons", "z/pm,F/cN\n"+plain("%f,%f", 1e-9, 0.01), Options{})
	check(t, "preamble", gauge("1/2/2020  9:00 AM\nUnits: lbF\nSpecimen units: in\nUnit length: 5 cm\nTravel Unit: mm\n"), Options{},
		"(Load) was taken in lbF", "y is column 3 (Travel)")
	check(t, "one line", strings.ReplaceAll(gauge("# units in mm, lbf\n"), "\t", ","), Options{})
	check(t, "beside", "No.,Force,Unit,Displacement,Unit\n"+plain("1,%[2]g,N,%[1]g,mm", 1, 1), Options{})
	check(t, "beside, unnamed", "Load,,Travel,\n"+plain("%[2]g,kN,%[1]g,mm", 1, 1000), Options{})
	check(t, "beside, no header", plain("2024/03/01,10:00:00,%[2]g,N,%[1]g,mm", 1, 1), Options{})
	check(t, "Shift-JIS", shiftJIS("荷重（kN）,変位（mm）\n")+plain("%[2]g,%[1]g", 1, 1000), Options{}, "read as Shift-JIS")

	given := Options{Units: &[2]string{"cm", "gf"}}
	check(t, "given", plain("%g,%f", 10, gramForce), given)
	check(t, "given for counts", "u,P (counts)\n"+plain("%g,%f", 10, gramForce), given)
	check(t, "given and stated", "mm,N\n"+plain("%g,%g", 1, 1), given, "in its own mm, and not in cm")

	_, _, err := load(t, "Force,Unit,Travel,Unit\n"+plain("%[2]g,N,%[1]g,mm", 1, 1)+"0.006,kN,12.1,mm\n", Options{})
	if !strings.Contains(fmt.Sprint(err), "row 123, column 1 (Force): the unit changes from N to kN") {
		t.Errorf("a unit that changes: %v", err)
	}
	if _, said, _ := load(t, gauge("Units: N, lbf\n"), Options{}); !strings.Contains(said, "N and lbf, so none was taken") {
		t.Errorf("two units: %s", said)
	}
}

func TestAnOlderSetupKeepsTheNumbersThatWereBareToIt(t *testing.T) {
	rows := plain("%g\t%g", 1, 1)
	book := func(header string) string {
		return string(workbook.Write(workbook.Sheet{Name: "a", Rows: header + rows}))
	}
	for _, c := range []struct {
		name, content string
		sizes         [2]float64
	}{
		{"preamble", "Units: kN\nTravel unit: mm\nu\tP\n" + rows, [2]float64{1, 1}},
		{"wide brackets", shiftJIS("変位（mm）\t荷重（kN）\n") + rows, [2]float64{1, 1}},
		{"escapes", book("u (mm)_x000D_\tP (kN)_x000D_\n"), [2]float64{1, 1}},
		{"a new prefix", "z/mm\tF/pN\n" + rows, [2]float64{1e-3, 1}},

		{"narrow brackets", shiftJIS("変位(mm)\t荷重(kN)\n") + rows, [2]float64{1e-3, 1e3}},
		{"inner escapes", book("u_x000D_ (mm)\tP_x000D_ (kN)\n"), [2]float64{1e-3, 1e3}},
		{"refused in brackets", "u (mm)\tP (g)\n" + rows, [2]float64{1e-3, gramForce}},
		{"refused in a row", "u\tP\nmm\tg\n" + rows, [2]float64{1e-3, gramForce}},
		{"refused for its columns", "Units: mm, kN\nt\tTravel\tLoad\n" + plain("0\t%g\t%g", 1, 1), [2]float64{1e-3, 1e3}},
	} {
		record, said, err := load(t, c.content, Options{KeepBare: true})
		if err != nil {
			t.Fatal(c.name, err)
		}
		y, force := record.Y[10], record.Force[10]/dome(1)
		if math.Abs(y/c.sizes[0]-1)+math.Abs(force/c.sizes[1]-1) > 1e-9 ||
			strings.Contains(said, `give the law units = ["mm", "`) != (c.sizes[1] == 1) {
			t.Errorf("%s: its units are %g and %g; %s", c.name, y, force, said)
		}
	}
}

func TestSetsSideBySide(t *testing.T) {
	sets := stroke(func(i int, mm, newtons float64) string {
		if i < 40 {
			return fmt.Sprintf("%g,%g,%g,%g", mm, newtons, 3*mm, dome(3*mm))
		}
		return fmt.Sprintf("%g,%g,,", mm, newtons)
	})
	units := Options{Units: &[2]string{"mm", "N"}}
	check(t, "digitised", "thin,,thick,\nX,Y,X,Y\n"+sets, units, "only the first of the sets")
	check(t, "with units", "1,,2,\nStroke,Force,Stroke,Force\nmm,N,mm,N\n"+sets, Options{}, "only the first of the sets")
	if record, _, err := load(t, "X,Y,X,Y\n"+sets, Options{Columns: &[2]string{"3", "4"}}); err != nil || record.Rows != 40 {
		t.Errorf("the second set has %d rows: %v", record.Rows, err)
	}
	for _, header := range []string{"", "a,b,c,d\n"} {
		if _, _, err := load(t, header+sets, Options{}); !strings.Contains(fmt.Sprint(err), "as columns") {
			t.Errorf("under %q the tail is read: %v", header, err)
		}
	}
}

func TestUnsavedFormulasAreTheCause(t *testing.T) {
	const header = `<row><c t="str"><v>mm</v></c><c t="str"><v>Load (N)</v></c></row>`
	for row, want := range map[string]string{
		"<row><c><v>1</v></c><c><f>A2</f><v/></c></row>": "column 2 (Load (N)) has formulas with no saved value",
		"<row><c><f>1</f></c><c><f>A2</f></c></row>":     "column 1 (mm) has formulas with no saved value",
	} {
		book := workbook.Write(workbook.Sheet{Name: "a", XML: header + strings.Repeat(row, 9)})
		if _, _, err := load(t, string(book), Options{}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestAForceAgainstTimeAsksForTheTravel(t *testing.T) {
	text := "Time (s),Force (N)\n" + plain("%f,%f", 1, 1)
	if _, _, err := load(t, text, Options{}); !strings.Contains(fmt.Sprint(err), "needs the travel") {
		t.Errorf("the error is %v", err)
	}
}
