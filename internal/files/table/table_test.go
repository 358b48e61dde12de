package table

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/sheet"
	"snapscope/truss"
)

var paper = setup.Default(setup.Paper)

// rig has a unit of length of 0.1 m and of speed of 1 m/s.
func rig() setup.Setup {
	s := paper
	s.Scale = truss.Scale{L0: 0.1, M: 1, K1s: 100}
	return s
}

func load(t *testing.T, text string, base setup.Setup, free ...*setup.Parameter) (Data, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "data.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	table, err := Load(path)
	if err != nil {
		return Data{}, err
	}
	return table.For(base, free...)
}

func TestEveryWayOfSavingReadsAlike(t *testing.T) {
	const clean = "rate,zero1,min2,sigma\n0.001,0.864,,0.002\n0.02,0.95,1.012,0.004\n"
	want := []Row{
		{Conditions: []setup.Setting{{Parameter: setup.Rate, Value: 0.001}}, Sigma: 0.002, Measurements: []Measurement{{0, truss.Zero, 0.864}}},
		{Conditions: []setup.Setting{{Parameter: setup.Rate, Value: 0.02}}, Sigma: 0.004,
			Measurements: []Measurement{{0, truss.Zero, 0.95}, {1, truss.Min, 1.012}}},
	}
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(with(",", "\t", "\n", "\r\n"))
	const segment = "Channels\t4\nSamples\t1\t1\t1\t1\nY_Unit_Label\tmm/s\tmm\tmm\tmm\nX0\t0,0\t0,0\t0,0\t0,0\n" +
		"***End_of_Header***\nX_Value\tspeed\tzero1\tmin2\tsigma\tComment\n"
	for name, text := range map[string]string{
		"clean":             clean,
		"semicolons":        with(",", ";", ".", ","),
		"tabs":              with(",", "\t", ".", ","),
		"unicode text":      wide,
		"mark":              "\ufeff" + clean,
		"old Mac":           with("\n", "\r"),
		"case and space":    strings.ToUpper(with(",", " ,\u00a0")),
		"title":             "sep=,\nzero1, min2\n\"Rig 2, \"\"May\"\"\",,,\n,,,\n" + clean,
		"empty rows":        with("\n", "\n\n,,,\n"),
		"empty columns":     "," + with("\n", ",,\n,"),
		"quoted commas":     `"` + strings.TrimSuffix(with(",", `","`, ".", ",", "\n", "\"\n\""), `"`),
		"notes":             with("sigma", "sigma,note", "0.002", "0.002,\"two\nlines\"", "0.004", `0.004,5" rig`),
		"NumPy":             "# " + with(",,", " nan ", ",", "  "),
		"comments":          with("0.002\n", "0.002\n# after lunch, cooler, dry, still, calm\n"),
		"joined":            with("0.002\n", "0.002\nrate,zero1,min2,sigma\n"),
		"not available":     with(",,", ",#N/A,"),
		"SI":                "Speed (m/s),zero1_m,Min 2 [m],sigma\n0.001,0.0864,,0.0002\n0.02,0.095,0.1012,0.0004\n",
		"ditto marks":       with("sigma", "sigma,note", "0.002", `0.002,"`, "0.004", `0.004,"`),
		"inches in notes":   with("sigma", "sigma,note", "0.002", `0.002,1/4" spacer`, "0.004", `0.004,"soft" spring`),
		"note first":        with("rate", "note,rate", "0.001", "\"a\nb, c\",0.001", "0.02", ",0.02"),
		"run labels":        with("rate", "run,rate", "0.001", "#9,0.001", "0.02", "#10,0.02"),
		"summary":           with("rate", "run,rate", "0.001", "A,0.001", "0.02", "B,0.02") + "Mean,0.01,0.9,1.012,0.003\n",
		"second header":     "day 1\nrate,zero1,sigma\n0.001,0.864,0.002\n\nday 2\nzero1,rate,min2,sigma\n0.95,0.02,1.012,0.004\n",
		"German":            with(",,", ";#NV;", ",", ";", ".", ","),
		"pandas":            with(",,", ",<NA>,"),
		"R":                 "\"rate\" \"zero1\" \"min2\" \"sigma\"\n\"1\" 0.001 0.864 NA 0.002\n\"2\" 0.02 0.95 1.012 0.004\n",
		"NumPy with commas": "# rate, zero1, min2, sigma\n1.0e-03 8.64e-01 nan 2e-03\n2.0e-02 9.5e-01 1.012e+00 4e-03\n",
		"millimetres":       "Velocity (mm/s),Zero 1 [mm],min2_mm,sigma\n1,86.4,,0.2\n20,95,101.2,0.4\n",
		"mixed units":       "speed_mm_min,zero1/cm,Min 2 in mm,σ (µm)\n60,8.64,,200\n1200,9.5,101.2,400\n",
		"wrapped names":     "\"Speed\n(mm/s)\",\"Zero 1\n(mm)\",\"Min 2\n(mm)\",sigma\n1,86.4,,0.2\n20,95,101.2,0.4\n",
		"tester": "Pr\xf3ba;\"12,0\";mm/min\n\nSpeed;Zero 1;Min 2;Sigma\n(mm/s);(mm);(mm);(mm)\n" +
			"\"1\";\"86,4\";;\"0,2\"\n\"20\";\"95\";\"101,2\";\"0,4\"\n",
		"logger": "\"TOA5\",\"1\",\"CR1000\"\nTIMESTAMP,speed,zero1,min2,sigma\nTS,mm/s,mm,mm,mm\n,Smp,Smp,Smp,Smp\n" +
			"2024-01-01 10:00,1,86.4,NAN,0.2\n2024-01-01 10:01,20,95,101.2,0.4\n",
		"LabVIEW": segment + "\t1\t86,4\t\t0,2\n\t\n" + segment + "\t20\t95\t101,2\t0,4\n",
		"both": "rate,speed_m_s,zero1_m,zero1,min2,sigma\n" +
			"0.001,0.001,0.0864,0.864,,0.002\n0.02,0.02,0.095,,1.012,0.004\n",
	} {
		data, err := load(t, text, rig())
		for i := range data.Rows {
			data.Rows[i].Line = 0
			data.Rows[i].Steps = nil
		}
		if err != nil || !reflect.DeepEqual(data.Rows, want) {
			t.Errorf("%s: %+v, %v", name, data.Rows, err)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"":                                          "no header names a measurement",
		"rate,height\n1e-3,0.8\n":                   "no header names a measurement",
		"rate,zero1\n":                              "no row below the header",
		"Title\n\nrate,zero1\n\n1e-3,o.8\n":         `row 5, column 2 (zero1): "o.8" is not a number`,
		"rate,zero1\n,0.8\n":                        "row 2, column 1 (rate): the cell has no value",
		"rate,zero1\n#DIV/0!,0.8\n":                 `row 2, column 1 (rate): "#DIV/0!" is not a number`,
		"rate,zero1\n#N/A,0.8\n":                    "row 2, column 1 (rate): the cell has no value",
		"rate,zero1\n2,0.8\n":                       "row 2, column 1 (rate): 2 is out of range; the column accepts 1e-9 to 1",
		"rate,zero1\n1e-3,0.08\n":                   "call it zero1_m",
		"rate,zero1\n0,001,0,8\n":                   "row 2, column 4: \"8\" has no name in the header",
		"zero1,sigma\n0.8,0\n":                      "row 2, column 2 (sigma): 0 is out of range",
		"zero1,sigma\n0.8,1\n0.8,\n":                "row 3, column 2 (sigma): the cell has no value",
		"zero1,ZERO1\n0.8,0.8\n":                    "column 2 (ZERO1) repeats column 1 (zero1)",
		"damping,upsilon,zero1\n1,1,0.8\n":          "column 2 (upsilon) repeats",
		"zero3\n0.8\n":                              "column 1 (zero3): the assembly has only 2 units",
		"k3s,zero1\n1,0.8\n":                        "column 1 (k3s): the assembly has only 2 units",
		"zero1_m\n0.08\n":                           "[physical]",
		"speed (mph),zero1\n1,0.8\n":                `column 1 (speed (mph)): "mph" is no unit that converts to m/s`,
		"zero1 (N)\n0.8\n":                          `"N" is no unit that converts to m`,
		"zero1_m\nmm\n80\n":                         "column 1 (zero1_m): the row of units says mm",
		"run,rate,zero1\nA,1e-3,0.8\nB,l e-3,o.8\n": `row 3, column 3 (zero1): "o.8" is not a number`,
		"damping\tzero1\n1,000\t0.8\n":              "row 2, column 1 (damping): \"1,000\" is ambiguous",
		"damping;zero1\n1.000;0,8\n":                "row 2, column 1 (damping): \"1.000\" is ambiguous",
		"rate zero1 zero2\n1e-3 0.8\n":              "row 2: it has 2 of 3 cells",
		"PK\x03\x04zero1":                           "save the sheet as CSV",
		"zero1\n" + strings.Repeat("1\n", 2e4):      "row 10002: too many rows; a table has at most 10000",
	} {
		if _, err := load(t, text, paper); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: %v, want %q", text, err, want)
		}
	}
	_, err := load(t, "zero1,zero1_m\n0.8,0.12\n", rig())
	if err == nil || !strings.Contains(err.Error(), "row 2, column 2 (zero1_m): it disagrees") {
		t.Errorf("another rig's metres: %v", err)
	}
}

func TestIgnoredColumnsAndRowsGetNotices(t *testing.T) {
	data, err := load(t, "k12,rate,pathway,zero1\n9,1e-3,AD,0.86\n9,1,,\n", paper, setup.K12)
	if err != nil || len(data.Rows) != 1 || len(data.Notices) != 3 {
		t.Fatalf("%+v, %v", data, err)
	}
	for i, want := range []string{"free: k12", "measurements: pathway", "row 3"} {
		if !strings.HasSuffix(data.Notices[i].Text, want) {
			t.Errorf("%v, want %q", data.Notices[i], want)
		}
	}
	if at := data.Rows[0].Over(paper); at.Rate != 1e-3 || at.K12 != paper.K12 || data.Rows[0].Line != 2 {
		t.Errorf("%+v", at)
	}
}

func TestConditionsAreConvertedFromSIUnits(t *testing.T) {
	for text, want := range map[string]setup.Setting{
		"k12s,zero1\n2,0.9\n":               {Parameter: setup.K12, Value: 0.02},
		"k12_n_m,zero1\n2,0.9\n":            {Parameter: setup.K12, Value: 0.02},
		"K12 (N/mm),zero1\n0.002,0.9\n":     {Parameter: setup.K12, Value: 0.02},
		"k2_s,zero1\n7,0.9\n":               {Parameter: setup.K2s, Value: 7},
		"damping [N·s/m],zero1\n5,0.9\n":    {Parameter: setup.Damping, Value: 0.5},
		"k1t,zero1\nN*mm,-\n100,0.9\n":      {Parameter: setup.K1t, Value: 0.1},
		"delta0 (mm),zero1\n60,0.9\n":       {Parameter: setup.Delta0, Value: 0.6},
		"α1 (mrad),zero1\n-40,0.9\n":        {Parameter: setup.Alpha1, Value: -0.04},
		"speed / mm s^-1,zero1\n3,0.9\n":    {Parameter: setup.Rate, Value: 0.003},
		"rate,speed,zero1\n0.01,fast,0.9\n": {Parameter: setup.Rate, Value: 0.01},
	} {
		data, err := load(t, text, rig())
		if err != nil || !slices.Equal(data.Rows[0].Conditions, []setup.Setting{want}) {
			t.Errorf("%q: %+v, %v", text, data.Rows, err)
		}
	}
}

func TestTablesOfRigs(t *testing.T) {
	stack := setup.Default(setup.Stack)
	stack.SI = true
	strength, _ := stack.Lookup("strength.2")
	mass, _ := stack.Lookup("mass.1")
	for text, want := range map[string]Row{
		"rate,strength.2,mass.1 (g),zero3 (cm),time1\n5,1.1,20,850,7\n": {
			Conditions:   []setup.Setting{{Parameter: setup.Rate, Value: 5}, {Parameter: strength, Value: 1.1}, {Parameter: mass, Value: 0.02}},
			Measurements: []Measurement{{2, truss.Zero, 8.5}}, Steps: []float64{0.01},
		},
		"turn_mm,Time 2 (ms),sigma\n6000,12.5,0.2\n": {
			Conditions: []setup.Setting{{Parameter: setup.Turn, Value: 6}}, Timed: true, Sigma: 2e-4,
			Measurements: []Measurement{{1, truss.Zero, 0.0125}}, Steps: []float64{1e-4},
		},
	} {
		want.Line = 2
		if data, err := load(t, text, stack); err != nil || !reflect.DeepEqual(data.Rows, []Row{want}) {
			t.Errorf("%q: %+v, %v", text, data.Rows, err)
		}
	}
	shared, _ := stack.Lookup("strength")
	data, err := load(t, "strength.1,strength.2,zero1\n1,1.1,2\n", stack, shared)
	if err != nil || !slices.Equal(data.Rows[0].Conditions, []setup.Setting{{Parameter: strength, Value: 1.1}}) {
		t.Errorf("unit 1 follows the free strength, and unit 2 has its own: %+v, %v", data.Rows, err)
	}
	if _, err := load(t, "zero1\n9.5\n", stack); err == nil || !strings.HasSuffix(err.Error(), "accepts 0 to 9") {
		t.Errorf("a snap past the range: %v", err)
	}
}

func TestAStepIsTheFinestLastDigitOfItsColumn(t *testing.T) {
	data, err := load(t, "zero1 (mm),zero2,min1\n85.01,9e-1,0.89000000000000001\n87,0.9,0.8\n", rig())
	if err != nil {
		t.Fatal(err)
	}
	if want := []float64{1e-4, 0.1, 0.01}; !slices.Equal(data.Rows[1].Steps, want) {
		t.Errorf("%v, want %v", data.Rows[1].Steps, want)
	}
}

func TestADoubtfulCommaIsDecimalOnlyIfThousandsAreOutOfRange(t *testing.T) {
	const text = "zero1 (mm)\trate\n1,012\t0.5\n"
	long := rig()
	long.Scale.L0 = 1
	if _, err := load(t, text, long); !errors.Is(err, sheet.ErrAmbiguous) {
		t.Errorf("1012 mm is in range: %v", err)
	}
	long.Scale.L0 = 1e-3
	if data, err := load(t, text, long); err != nil || data.Rows[0].Measurements[0].Delta != 1.012 {
		t.Errorf("%+v, %v", data.Rows, err)
	}
}

func TestWhatOneHeaderLacksIsSaid(t *testing.T) {
	data, err := load(t, "zero1\n0.86\n0.87\nrate,zero1,sigma\n0.01,0.9,0.001\nzero1\n0.88\n", paper)
	if err != nil || len(data.Rows) != 4 || data.Rows[2].Line != 5 || data.Rows[2].Sigma != 0 {
		t.Fatalf("%+v, %v", data, err)
	}
	for _, want := range []string{"no sigma for: rows 2-3, 7", "the setup's rate, for lack of that column: rows 2-3"} {
		if !strings.Contains(fmt.Sprint(data.Notices), want) {
			t.Errorf("%v, want %q", data.Notices, want)
		}
	}
}

func TestTheLongestRecordOfRunIsRead(t *testing.T) {
	row := "0.001,0.86," + strings.Repeat("x", 600) + "\n"
	if data, err := load(t, "rate,zero1,rest\n"+strings.Repeat(row, MaxRows), paper); len(data.Rows) != MaxRows {
		t.Errorf("%d rows, %v", len(data.Rows), err)
	}
}

func FuzzTable(f *testing.F) {
	for _, seed := range []string{"rate,zero1\n1e-3,0.86\n", "T\nspeed_m_s;min2_m;sigma\n0,01;0,09;1\n",
		"# zero1 k12\n.9 0\n", "zero1\t\"n\"\n1,012\t\"a\nb\"\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		data, err := FromText(text).For(rig())
		if err != nil && strings.ContainsAny(err.Error(), "\n\x1b") {
			t.Fatalf("%q", err)
		}
		for _, row := range data.Rows {
			for _, c := range row.Conditions {
				if err := c.Parameter.Check(c.Value); err != nil {
					t.Fatal(err)
				}
			}
			for _, m := range row.Measurements {
				if m.Unit > 1 || !row.Timed && !(m.Delta >= truss.DeltaMin && m.Delta <= truss.DeltaEnd) {
					t.Fatalf("%+v", m)
				}
			}
			if len(row.Measurements) == 0 || (row.Sigma > 0) != (data.Rows[0].Sigma > 0) {
				t.Fatalf("%+v", row)
			}
		}
	})
}
