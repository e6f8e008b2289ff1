package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/internal/text"
	"github.com/airsweep/airsweep/sweep/store"
)

// provenance is what the page says of the study and of how its runs were made.
type provenance struct {
	Name, Lead, Text  string
	Axes, Facts       []fact
	Warnings, Caveats []string
}

type fact struct{ Name, Value string }

// longestText keeps a generated study of megabytes from swamping the page.
const longestText = 50_000

// mostFailures is how many reasons for failure the page gives.
const mostFailures = 5

func newProvenance(results *analysis.Results, q analysis.Query) provenance {
	study, total := results.Store().Study(), results.Store().Total()
	p := provenance{Name: study.Name, Text: study.Text}
	p.Lead = fmt.Sprintf("%s of the %s model, at %s, with %s.",
		text.Counted(total.Done, "run"), study.Schema.Name, text.Counted(results.Store().Points(), "point"), seeds(study.Seeds))
	if q.Where != "" {
		p.Lead += " The figures and the table cover the points where " + q.Where + "."
	}
	if len(p.Text) > longestText {
		p.Text = strings.ToValidUTF8(p.Text[:longestText], "") + "\n# ... the rest is in the results folder, under studies"
	}
	for _, axis := range results.Axes() {
		name := axis.Label()
		if _, carriesUnit := axis.Values[0].(time.Duration); carriesUnit {
			name = axis.Name
		}
		p.Axes = append(p.Axes, fact{name, values(axis)})
	}
	if total.Missing > 0 {
		p.Warnings = append(p.Warnings, "The study is not finished: it lacks "+text.Counted(total.Missing, "run")+".")
	}
	failures := results.Store().Failures()
	for _, failure := range failures[:min(len(failures), mostFailures)] {
		p.Warnings = append(p.Warnings, text.Counted(failure.Runs, "run")+" failed: "+failure.Reason)
	}
	if more := len(failures) - mostFailures; more > 0 {
		p.Warnings = append(p.Warnings, "Runs failed for "+text.Counted(more, "more reason")+", which the status command lists.")
	}
	p.Facts = []fact{
		{"Model", fmt.Sprintf("%s, revision %d", study.Schema.Name, study.Schema.Revision)},
		{"airsweep", strings.TrimSpace(study.Version + " on " + study.Platform)},
		{"First run", study.Created.UTC().Format("2006-01-02 15:04 UTC")},
		{"Logged", study.Log.String()},
		{"Study hash", study.Hash},
	}
	for _, name := range slices.Sorted(maps.Keys(study.Inputs)) {
		p.Facts = append(p.Facts, fact{name, "SHA-256 " + study.Inputs[name]})
	}
	return p
}

func seeds(rule store.Seeds) string {
	if len(rule.Until) == 0 {
		return text.Counted(rule.Count, "seed") + " each"
	}
	return fmt.Sprintf("%d to %s each, as their precision needed", rule.Min, text.Counted(rule.Count, "seed"))
}

func values(axis analysis.Axis) string {
	n := len(axis.Values)
	if n > 12 {
		return fmt.Sprintf("%s from %s to %s", text.Counted(n, "value"), axis.Text(0), axis.Text(n-1))
	}
	texts := make([]string, n)
	for level := range texts {
		texts[level] = cmp.Or(axis.Text(level), "unset")
	}
	return strings.Join(texts, " · ")
}
