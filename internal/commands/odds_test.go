package commands

import (
	"strings"
	"testing"
)

func TestOddsAreRecordsThatAnyJobsGive(t *testing.T) {
	t.Chdir(t.TempDir())
	const line = "odds --preset three-units --scatter kt=2% --scatter alpha=2% --samples 150 --vary rate=1e-5:1e-4:2"
	rows := table(t, line+" --jobs 1")
	if first := rows[0]; first["outcome"] != "1>2>3" || first["rate"] != "1e-05" || !strings.Contains(first["matters"], "k2t") ||
		!(first.number("low") < 0.85 && first.number("high") > 0.85) || rows[2]["outcome"] != "2>1>3" {
		t.Errorf("%v", rows)
	}
	save(t, "parts.toml", "preset = 'three-units'\n[scatter]\nkt = '9%'\nalpha = '2%'")
	fromFile := table(t, "odds --config parts.toml --scatter kt=2% --samples 150 --jobs 3")
	if fromFile[0]["share"] != rows[0]["share"] || table(t, line+" --seed 2")[0]["share"] == rows[0]["share"] {
		t.Errorf("%v, and %v", rows, fromFile)
	}
}

func TestTheOddsFigureCrossesAtTheCriticalRate(t *testing.T) {
	critical := table(t, "critical")[0].number("rate_simulated")
	_, rows := parseCSV(t, output(t, "plot odds --scatter 1% --samples 20 --format csv"))
	checked := 0
	for _, r := range rows {
		rate := r.number("x")
		if r["series"] == "1>2" && (rate < critical/1.3 || rate > critical*1.3) {
			checked++
			if rate < critical != (r.number("y") > 50) {
				t.Errorf("%v, and the critical rate is %g", r, critical)
			}
		}
	}
	if checked < 40 {
		t.Errorf("%v", rows)
	}
}

func TestWrongOddsGetOneLine(t *testing.T) {
	for line, want := range map[string]string{
		"odds --scatter kq=2%":                       "choose from ks, kt, alpha",
		"odds --scatter kt=-2%":                      "0% to 30%",
		"odds --scatter 30.1%":                       "0% to 30%",
		"odds --scatter 2% --samples 1000001":        "1 to 1000000",
		"odds --scatter 2% --seed -1":                "whole number",
		"odds --scatter 2% --vary hold=0:1:2":        "does not depend on hold",
		"plot plane --scatter 2%":                    "belongs to the figure odds",
		"plot odds --scatter 2% -o a.gif":            "no film",
		"plot odds --scatter 2% --vary k12=1:1:1":    "one --vary",
		"odds --preset stack --scatter strength.4=0": "has 3 units",
	} {
		refused(t, line, 2, want)
	}
}
