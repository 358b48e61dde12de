// Collect prints the notices for a release. It reads a line for each module, with its path, version and
// folder, and fails if one has no licence.
package main

import (
	"bufio"
	"cmp"
	"fmt"
	"go/build"
	"log"
	"os"
	"strings"

	"snapscope/internal/notices"
)

func main() {
	log.SetFlags(0)
	modules := []notices.Module{notices.Standard(build.Default.GOROOT)}
	lines := bufio.NewScanner(os.Stdin)
	for lines.Scan() {
		fields := strings.SplitN(lines.Text(), " ", 3)
		if len(fields) != 3 {
			log.Fatalf("%q is not of the form PATH VERSION FOLDER", lines.Text())
		}
		modules = append(modules, notices.Module{Path: fields[0], Version: fields[1], Files: os.DirFS(fields[2])})
	}
	text, err := notices.Collect(modules)
	if err := cmp.Or(lines.Err(), err); err != nil {
		log.Fatal(err)
	}
	fmt.Print(text)
}
