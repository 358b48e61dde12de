package released

import (
	"regexp"
	"strings"
	"testing"
)

// completions returns what a shell is offered for the last argument.
func completions(t *testing.T, args ...string) (words []string) {
	t.Helper()
	for _, line := range lines(snapscope(t, append([]string{"__complete"}, args...)...)) {
		if word, _, _ := strings.Cut(line, "\t"); !strings.HasPrefix(word, ":") {
			words = append(words, word)
		}
	}
	return words
}

// flagInHelp matches a flag's letter, its name, and the placeholder of its value.
var flagInHelp = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)( [^ \n]+)?`)

func TestCommandsFlagsAndChoices(t *testing.T) { keeps(t, "commands.txt", commandLine(t)) }

func commandLine(t *testing.T) (facts []string) {
	for _, command := range append(completions(t, ""), "") {
		words := strings.Fields(command)
		name := strings.TrimSpace("snapscope " + command)
		facts = append(facts, name)
		for _, match := range flagInHelp.FindAllStringSubmatch(snapscope(t, append(words, "--help")...), -1) {
			letter, flag, value := match[1], match[2], ""
			if match[3] != "" {
				value = " VALUE"
			}
			facts = append(facts, name+" "+flag+value)
			if letter != "" {
				facts = append(facts, name+" "+letter+" is "+flag)
			}
			if match[3] != " NAME" && flag != "--vary" {
				continue
			}
			for _, choice := range completions(t, append(words, flag, "")...) {
				facts = append(facts, name+" "+flag+" "+choice)
			}
		}
	}
	for _, command := range []string{"plot", "completion"} {
		for _, argument := range completions(t, command, "") {
			facts = append(facts, "snapscope "+command+" "+argument)
		}
	}
	return facts
}

func TestUpsilonIsDamping(t *testing.T) {
	if snapscope(t, "run", "--upsilon", "3") != snapscope(t, "run", "--damping", "3") {
		t.Error("--upsilon and --damping give different results")
	}
}
