package specimen

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"snapscope/internal/testing/workbook"
)

// dome is the force in N at a travel in mm.
func dome(mm float64) float64 { return mm * (mm - 6) * (mm - 10) / 25 }

const strokeRows = 121

// stroke writes a row for each 0.1 mm up to 12 mm.
func stroke(row func(i int, mm, newtons float64) string) string {
	var text strings.Builder
	for i := range strokeRows {
		mm := float64(i) / 10
		text.WriteString(row(i, mm, dome(mm)) + "\n")
	}
	return text.String()
}

// plain writes the travel and the force in a format, in units of the given sizes.
func plain(format string, length, force float64) string {
	return stroke(func(_ int, mm, newtons float64) string { return fmt.Sprintf(format, mm/length, newtons/force) })
}

func load(t testing.TB, content string, o Options) (Record, string, error) {
	path := filepath.Join(t.TempDir(), "export")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	record, notices, err := Load(path, o)
	return record, fmt.Sprint(notices, record.Columns), err
}

// check compares a record with the whole stroke of the dome, in m and N.
func check(t *testing.T, name, content string, o Options, said ...string) {
	t.Helper()
	record, notices, err := load(t, content, o)
	if err != nil || !record.SI || record.Rows != strokeRows || len(record.Y) != strokeRows {
		t.Errorf("%s: %d rows, SI %v, %v; %s", name, record.Rows, record.SI, err, notices)
		return
	}
	for i, y := range record.Y {
		if mm := float64(i) / 10; math.Abs(y-mm/1000) > 1e-7 || math.Abs(record.Force[i]-dome(mm)) > 1e-4 {
			t.Errorf("%s: point %d is %g N at %g m", name, i, record.Force[i], y)
			return
		}
	}
	for _, want := range said {
		if !strings.Contains(notices, want) {
			t.Errorf("%s: %s, want %q", name, notices, want)
		}
	}
}

func TestTheLayoutsOfTestingMachines(t *testing.T) {
	german := strings.NewReplacer(".", ",", "\n", "\r\n")
	zwick := german.Replace("\"Probenh\xf6he\";12.0;\"mm\"\n\"Vorkraft\";0.1;\"N\"\n" +
		"\"Arbeit\";\"Pr\xfcfzeit\";\"Standardweg\";\"Standardkraft\"\n\"Nmm\";\"s\";\"mm\";\"N\"\n" +
		plain("0.5;1.25;%g;%.5e", 1, 1))
	check(t, "Zwick", zwick, Options{}, "above a header: rows 1-2", "y is column 3 (Standardweg)")

	instron := "Results Table 1\n,Maximum Load,Extension at Maximum Load\n,(kN),(mm)\n\"1\",\"0.00576\",\"12.0\"\n" +
		"Mean,\"0.00576\",\"12.0\"\n\nTime,Extension,Load,Compressive extension,Compressive load\n(s),(mm),(kN),(mm),(N)\n" +
		stroke(func(i int, mm, newtons float64) string {
			return fmt.Sprintf(`"%d","%.5f","%.8f","%.5f","%.5f"`, i, -mm, -newtons/1000, mm, newtons)
		})
	check(t, "Instron", instron, Options{}, "another table: row 4", "travel is negative", "force is negative")

	const buffer = "\nData Acquisition\t\t\tTime:\t%d.5\tSec\t3/1/2024 10:00:00 AM\n" +
		"Time\tAxial Displacement\tAxial Force\nSec\tin\tlbf\n"
	mts := "MTS793|MPT|ENU|1|2|.|/|:|1|0|0|A\n" + stroke(func(i int, mm, newtons float64) string {
		row := fmt.Sprintf("%d\t%.8f\t%.8f", i, mm/25.4, newtons/poundForce)
		if i%50 == 0 {
			return fmt.Sprintf(buffer, i) + row
		}
		return row
	})
	check(t, "MTS", mts, Options{}, "above a header: rows 1, 3, 57, 111")

	const model = "% Model:              dome.mph\n% Version:            COMSOL 6.1.0.282\n% Date:               Mar 1 2024, 10:00\n"
	check(t, "COMSOL", model+"% Prescribed displacement (m) Reaction force, z component (N)\n"+plain("%-25g%g", 1000, -1), Options{})
	check(t, "COMSOL with tabs", "% Version\tCOMSOL 6.1\n% disp (mm)\tReaction force, z component (N)\n"+plain("%g\t%g", 1, 1), Options{})
	check(t, "COMSOL as CSV", model+"% disp (mm),\"Reaction force, z component (N)\"\n"+plain("%g,%g", 1, 1), Options{})

	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("試験力\tストローク\nmN\tµm\n" +
		plain("%[2]f\t%[1]f", 1e-3, 1e-3))
	check(t, "Japanese", wide, Options{}, "y is column 2")
	check(t, "Russian", "Ход, мм;Сила, кН\n"+german.Replace(plain("%g;%g", 1, 1000)), Options{})

	book := string(workbook.Write(
		workbook.Sheet{Name: "Results", Rows: "Fmax\tdL\nN\tmm\n5.76\t12\n"},
		workbook.Sheet{Name: "Specimen 1", Rows: "Travel\tForce\nmm\tN\n" + plain("%g\t%g", 1, 1)},
		workbook.Sheet{Name: "Specimen 2", Rows: "Travel\tForce\ncm\tN\n" + plain("%g\t%g", 10, 1) + "1\t0\n0\t0\n"},
	))
	check(t, "workbook", book, Options{}, "only one sheet is read: Results, Specimen 2")
	check(t, "its last sheet", book, Options{Sheet: "specimen 2"}, "after the first loading stroke: rows 124-125")
}

func TestOnlyTheFirstLoadingStrokeIsUsed(t *testing.T) {
	const header = "y (mm),F (N)\n"
	out := plain("%g,%g", 1, 1)
	back := stroke(func(_ int, mm, _ float64) string { return fmt.Sprintf("%g,%g", 12-mm, dome(12-mm)-0.5) })
	check(t, "cycles", header+out+back+out, Options{}, "stalls: row 123", "after the first loading stroke: rows 124-364")
	check(t, "stalls", header+strings.Repeat("0,0.3\n", 40)+out+strings.Repeat("12,4\n", 40), Options{},
		"stalls: rows 2-41, 163-202")
	check(t, "retreat", header+"0.2,0\n0.1,0\n"+out, Options{}, "before the first loading stroke: rows 2-3")
	check(t, "gaps", header+out+"12.1,\n", Options{}, "lack of a travel or a force: row 123")
	check(t, "closing gap", header+stroke(func(_ int, mm, newtons float64) string {
		return fmt.Sprintf("%g,%g", 142-mm, newtons)
	}), Options{}, "counted from its start")
	check(t, "backwards", header+stroke(func(_ int, mm, _ float64) string {
		return fmt.Sprintf("%g,%g", 12-mm, dome(12-mm))
	}), Options{}, "listed backwards")
	check(t, "approach", header+"-4,0\n-3,0.001\n-2,0\n-1,-0.001\n"+out, Options{}, "before the specimen is touched: rows 2-5")
}

func TestADenseRecordKeepsItsScatter(t *testing.T) {
	const rows, noise = 10_000, 0.05
	r := rand.New(rand.NewPCG(1, 0))
	var text strings.Builder
	for i := range rows {
		mm := 12 * float64(i) / rows
		fmt.Fprintf(&text, "%.5f %.5f\n", mm+0.002*r.NormFloat64(), dome(mm)+noise*r.NormFloat64())
	}
	record, notices, err := load(t, text.String(), Options{})
	if err != nil || record.Rows < rows-10 || len(record.Y) > 1001 || math.Abs(record.Scatter/noise-1) > 0.06 {
		t.Errorf("%d rows as %d points, with a scatter of %g; %v, %s", record.Rows, len(record.Y), record.Scatter, err, notices)
	}
}

func TestColumnsInDoubt(t *testing.T) {
	two := "Crosshead (mm),Gauge (mm),Travel (mm),Load (N)\n" + stroke(func(_ int, mm, newtons float64) string {
		return fmt.Sprintf("%g,50,%g,%g", 1.2*mm, mm, newtons)
	})
	check(t, "by name", two, Options{Columns: &[2]string{"travel", "LOAD (N)"}})
	check(t, "by number", two, Options{Columns: &[2]string{"3", "4"}})
	check(t, "one unit", "force,y (mm)\n"+plain("%[2]g,%[1]g", 1, 1), Options{}, "(force) states no unit, and was taken in N")
	for name, content := range map[string]string{
		"no header": plain("%g %g", 1, 1), "decimal commas": strings.ReplaceAll(plain("%g %g", 1, 1), ".", ","),
		"blank line": strings.Replace(plain("%g,%g", 1, 1), "\n", "\n , \n", 1),
		"names":      "Run 4\nu,P\n" + plain("%g,%g", 1, 1), "force first": "Load;Travel\n" + plain("%[2]g;%[1]g", 1, 1),
	} {
		record, _, err := load(t, content, Options{})
		if err != nil || record.SI || record.Rows != strokeRows || record.Y[10] != 1 || record.Force[10] != dome(1) {
			t.Errorf("%s: %d rows, %v", name, record.Rows, err)
		}
	}
	for content, want := range map[string]string{
		two:                                "column 1 (Crosshead (mm)) and column 2 (Gauge (mm)) and column 3 (Travel (mm)) are different lengths",
		"t,u,P\n" + plain("0,%g,%g", 1, 1): "state their units",
		"":                                 "no rows of numbers",
		"u (mm),P (MPa)\n" + plain("%g,%g", 1, 1): `"MPa" is no unit that converts to N`,
		"mm,N\n0,0\n1,9.9e37\n":                   "row 3, column 2 (N): 9.9e+37 is too large",
		"mm,N\n0,0\n1,l\n":                        `row 3, column 2 (N): "l" is not a number`,
		"mm,N\n0,0\n1,1\n":                        "needs 5 rows",
		"mm,N\n1,0\n1,1\n1,2\n1,3\n1,4\n":         "the travel does not change",
		"mm,N\n3,0\n1,1\n4,2\n0,3\n2,4\n5,0\n":    "turns back at row 3",
	} {
		if _, _, err := load(t, content, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: %v, want %q", content, err, want)
		}
	}
}

func FuzzLoad(f *testing.F) {
	f.Add("mm,N\n0,0\n1,2\n2,1\n3,-1\n4,0\n5,3\n4,1\n")
	f.Add("5 9\n4 0\n3 -1\n2 1\n1 2\n0 0\n")
	f.Fuzz(func(t *testing.T, content string) {
		record, notices, err := load(t, content, Options{})
		if strings.ContainsAny(fmt.Sprint(err, notices), "\n\x1b") {
			t.Fatalf("%q, %q", err, notices)
		}
		for i, y := range record.Y {
			if math.IsNaN(y+record.Force[i]+record.Scatter) || i > 0 && y < record.Y[i-1] {
				t.Fatalf("%+v", record)
			}
		}
	})
}

func BenchmarkAMillionRows(b *testing.B) {
	var text strings.Builder
	text.WriteString("Work;Time;Travel;Force\nNmm;s;mm;N\n")
	for i := range 1_000_000 {
		mm := 12e-6 * float64(i)
		fmt.Fprintf(&text, "%.6g;%.6g;%.7g;%.6g\n", mm*mm, 10*mm, mm, dome(mm))
	}
	for b.Loop() {
		if _, _, err := load(b, text.String(), Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
