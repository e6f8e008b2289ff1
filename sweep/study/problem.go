package study

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/airsweep/airsweep/internal/fault"
)

// A Problem is one mistake in a study.
type Problem struct {
	// File is the study's, or a flag such as "--set" for a mistake in [Options].
	File string `json:"file"`
	// Line and Column count from 1, and are 0 if they are not known.
	Line   int `json:"line"`
	Column int `json:"column"`
	// Path leads to the key, as in "sweep.nodes[2]". It is empty for the file as a whole.
	Path string `json:"path"`
	// Cause says what is wrong and how to mend it.
	Cause string `json:"cause"`
}

func (p Problem) String() string {
	text := p.File
	if p.Line > 0 {
		text += ":" + strconv.Itoa(p.Line)
	}
	if p.Path != "" {
		text += ": " + p.Path
	}
	return text + ": " + p.Cause
}

// Problems is the error for a bad study, in the order of the file. Find it with errors.As.
type Problems []Problem

func (ps Problems) Error() string {
	if len(ps) == 1 {
		return ps[0].String()
	}
	var text strings.Builder
	fmt.Fprintf(&text, "the study has %d problems:", len(ps))
	for _, p := range ps {
		text.WriteString("\n" + p.String())
	}
	return text.String()
}

// A place is a value in the file, with the keys that lead to it.
type place struct {
	*yaml.Node
	path string
}

func (p place) child(key string, n *yaml.Node) place {
	if p.path == "" {
		return place{n, key}
	}
	return place{n, p.path + "." + key}
}

func (p place) item(i int) place { return place{p.Content[i], p.path + "[" + strconv.Itoa(i) + "]"} }

// mostProblems keeps a file that is wrong throughout from flooding the terminal.
const mostProblems = 50

// findings collect what is wrong with a file.
type findings struct {
	file               string
	problems, warnings Problems
	// failures counts problems, those past mostProblems too.
	failures int
}

func (f *findings) problem(at place, cause string) Problem {
	p := Problem{File: f.file, Path: clip(at.path, 200), Cause: clip(cause, 1000)}
	switch {
	case at.Node == nil:
	case at.Line == lineOfSet:
		p.File, p.Path = "--set", strings.TrimPrefix(p.Path, "parameters.")
	case at.Line == lineOfSeeds:
		p.File, p.Path = "--seeds", ""
	default:
		p.Line, p.Column = at.Line, at.Column
	}
	return p
}

func (f *findings) fail(at place, format string, args ...any) {
	if f.failures++; len(f.problems) < mostProblems {
		f.problems = append(f.problems, f.problem(at, fmt.Sprintf(format, args...)))
	}
}

func (f *findings) warn(at place, format string, args ...any) {
	if len(f.warnings) < mostProblems {
		f.warnings = append(f.warnings, f.problem(at, fmt.Sprintf(format, args...)))
	}
}

func (f *findings) err() error {
	if f.failures == 0 {
		return nil
	}
	slices.SortStableFunc(f.problems, func(a, b Problem) int { return cmp.Compare(a.Line, b.Line) })
	if more := f.failures - len(f.problems); more > 0 {
		f.problems = append(f.problems, Problem{File: f.file, Cause: fmt.Sprintf("and %d more", more)})
	}
	return fault.Input(f.problems)
}

// clip takes the middle out of a text that quotes an enormous value.
func clip(text string, most int) string {
	if len(text) <= most {
		return text
	}
	return strings.ToValidUTF8(text[:most/2]+" ... "+text[len(text)-most/2:], "")
}
