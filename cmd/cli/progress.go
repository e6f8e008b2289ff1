package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/airsweep/airsweep/internal/text"
	"github.com/airsweep/airsweep/sweep"
)

// A meter shows a sweep's progress: a bar on a terminal, and elsewhere a plain line now and then.
type meter struct {
	out      io.Writer
	terminal bool
	bar      *progressbar.ProgressBar
	began    time.Time
	nextLine time.Duration
}

func newMeter(out io.Writer) *meter {
	file, ok := out.(*os.File)
	return &meter{
		out: out, began: time.Now(), nextLine: 10 * time.Second,
		terminal: ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb",
	}
}

func (m *meter) update(p sweep.Progress) {
	// Reused runs are left out, since they would inflate the rate.
	done, total := p.Done+p.Failed, p.Total-p.Reused
	switch elapsed := time.Since(m.began); {
	case total == 0:
	case m.terminal:
		m.draw(done, total)
	case elapsed >= m.nextLine && done < total:
		m.nextLine = elapsed + min(elapsed, 5*time.Minute)
		line := fmt.Sprintf("%s of %s done", text.Grouped(done), text.Counted(total, "run"))
		if done > 0 {
			left := float64(elapsed) * float64(total-done) / float64(done)
			line += fmt.Sprintf(", %.3g a second, about %s left", float64(done)/elapsed.Seconds(), roughly(time.Duration(left)))
		}
		fmt.Fprintln(m.out, line)
	}
}

// draw ignores the bar's errors: a broken terminal must not end a sweep.
func (m *meter) draw(done, total int) {
	if m.bar == nil {
		m.bar = progressbar.NewOptions(total,
			progressbar.OptionSetWriter(m.out),
			progressbar.OptionSetWidth(20),
			progressbar.OptionShowCount(),
			progressbar.OptionShowIts(),
			progressbar.OptionSetItsString("runs"),
			progressbar.OptionSetPredictTime(true),
			progressbar.OptionSetRenderBlankState(true))
	}
	// A full bar never draws again, and with "until" the total may still grow.
	if done < total {
		if m.bar.GetMax() != total {
			m.bar.ChangeMax(total)
		}
		_ = m.bar.Set(done)
	}
}

func (m *meter) note(text string) {
	m.clear()
	fmt.Fprintln(m.out, "note:", text)
}

func (m *meter) clear() {
	if m.bar != nil {
		_ = m.bar.Clear()
	}
}

func roughly(d time.Duration) string {
	switch {
	case d < time.Second:
		return fmt.Sprintf("%d ms", max(d.Milliseconds(), 1))
	case d < 100*time.Second:
		return fmt.Sprintf("%.1f s", d.Seconds())
	case d < 100*time.Minute:
		return fmt.Sprintf("%.0f min", d.Minutes())
	case d < 48*time.Hour:
		return fmt.Sprintf("%.1f h", d.Hours())
	}
	return fmt.Sprintf("%.0f days", d.Hours()/24)
}
