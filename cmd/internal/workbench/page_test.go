package workbench

import (
	"bytes"
	"image"
	"image/png"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const office = `# Three rooms
model: mesh
seeds: 3   # enough for a test

parameters:
  duration: 5s
  prr: 0.5      # poor links
  positions:
    - [0, 0]    # the door
    - [8, 0]
    - [16, 0]
    - [24, 0]
  sink: 3
`

// sameOnTheCommandLine checks that a saved study gives the table that the workbench has.
func (b *bench) sameOnTheCommandLine(name, dir string) {
	b.Helper()
	b.cli("run", name, "--out", "again")
	if got, want := b.expect(200, "api/table.csv?dir="+dir, nil), b.cli("table", "again", "--format", "csv"); got != want {
		b.Errorf("the workbench has\n%s\nand the command line\n%s", got, want)
	}
}

func TestAMeshIsDraggedSavedRunAndReplayed(t *testing.T) {
	b := newBrowser(t)
	b.open("office.yaml", office, 4)
	b.drag(0, 0, 2, 3)
	b.drafted("[2, 3]")
	b.save()
	if got, want := b.content("office.yaml"), strings.Replace(office, "[0, 0]", "[2, 3]", 1); got != want {
		t.Errorf("saved as\n%s", got)
	}

	b.fill(".search", "prr")
	b.click("[data-sweep=prr]")
	b.fill("#sweep-prr", "0.5, 1")
	b.sees("#tally", "2 points, 6 runs")
	b.reload()
	b.drawn(4)
	b.sees("#saved", "Unsaved")
	b.drafted("prr: [0.5, 1]", "# poor links")
	b.save()

	b.click("#run")
	b.until("document.querySelectorAll('#intervals tbody tr').length == 2")
	b.until("document.querySelector('figure img')?.naturalWidth > 0")
	b.sameOnTheCommandLine("office.yaml", "results/office")
	b.click("[data-column='1']")
	b.until("document.querySelector('[aria-sort=ascending]')")
	b.click("[data-column='1']")
	b.until("document.querySelector('[aria-sort=descending]')")
	b.reload()
	b.until("document.querySelector('[aria-sort=descending]')")
	if got := b.texts("#intervals tbody td:first-child"); !slices.Equal(got, []string{"1", "0.5"}) {
		t.Errorf("by delivery, the rows are %q", got)
	}
	b.click("[data-column='0']")
	b.sees("#intervals tbody td", "0.5")

	b.replayFirstRun()
	b.until("time.valueAsNumber > 100")
	b.click("#forward")
	b.until("play.title.startsWith('Play')")
	b.click("#time")
	paused := evaluate[float64](b, "time.valueAsNumber")
	b.click("#back")
	b.until("time.valueAsNumber < %v", paused)
	b.click("#faster")
	b.click("#play")
	b.until("time.valueAsNumber > %v", paused)
	b.click("[data-tab=Lost]")
	b.until("document.querySelector('#messages .bad') && !document.querySelector('#messages .good')")
	b.click("#messages .line")
	b.sees(".verdict", "Never reached node 3")
	b.click("#watch")
	b.until("play.title.startsWith('Pause') && parseFloat(speed.value) < 0.1")
	b.click("#play")
	b.click("#time")
	b.clickAt(2, 3)
	b.sees("#node", "generate")
	clock := b.texts("#clock")[0]
	b.reload()
	b.sees("#clock", clock)
}

func TestAHandoverIsDraggedSavedRunAndReplayed(t *testing.T) {
	b := newBrowser(t)
	b.open("walk.yaml", "# A walk\nmodel: wifi\nseeds: 2\n", 7)
	b.drag(125, 50, 120, 55)
	b.drafted("- {name: ap_east, position: [120, 55], subnet: east, channel: 6}")
	b.fill("#parameters-access_points-1-channel", "11")
	b.drafted("channel: 11}")
	b.click("[data-tool=route]")
	b.clickAt(30, 40)
	b.clickAt(120, 45)
	b.drafted("waypoints: [[120, 40], [120, 45]]")
	b.save()
	b.reload()
	b.drawn(7)

	b.click("#run")
	b.sees("#intervals", "handover (ms)")
	b.sameOnTheCommandLine("walk.yaml", "results/walk")
	b.replayFirstRun()
	b.click("[data-tab=Handovers]")
	b.sees("#messages", "walker → ap_east")
	b.click("#messages .line:last-child")
	b.until("time.valueAsNumber > 20000")
	b.clickAt(30+1.5*evaluate[float64](b, "time.valueAsNumber")/1000, 40) // where its speed has taken it
	b.sees("#node dl", "attached toap_east")
}

func TestAReplayCrossesWindowsWhilePlaying(t *testing.T) {
	b := newBrowser(t)
	b.open("a.yaml", "model: mesh\nseeds: 1\nlog: runs\nparameters: {duration: 200s}\n", 25)
	b.click("#run")
	b.replayFirstRun()
	b.until("time.valueAsNumber > 0")
	b.click("#time") // its middle, many windows ahead
	b.until("parseFloat(clock.value) > 95")
	b.do(chromedp.Focus(chromedp.CSS("#map")), chromedp.KeyEvent(strings.Repeat(kb.ArrowUp, 10)))
	b.until("play.title.startsWith('Play') && parseFloat(clock.value) > 199")
}

func TestTheMapAddsAndDeletesWiFiDevices(t *testing.T) {
	b := newBrowser(t)
	b.click("[data-model=wifi]")
	b.drawn(7)
	b.click("[data-tool=add]")
	b.clickAt(75, 55)
	b.drawn(8)
	b.drafted("- {name: access_point_3, position: [75, 55], subnet: east, channel: 6}")
	b.click("[data-tool=pointer]")
	b.clickAt(100, 95)
	b.click("#delete")
	b.drawn(7)
	b.drafted("hosts: []", "flows: []")
}

func TestMotesShowTheirFramesAndLEDs(t *testing.T) {
	b := newBrowser(t)
	b.open("a.yaml", "model: mote\nseeds: 1\nparameters: {app: counter, nodes: 2, duration: 4s}\n", 2)
	b.click("#run")
	b.replayFirstRun()
	b.sees("#messages", "delivered")
	b.click("#time")
	b.clickAt(0, 0)
	b.sees("#node dl", "LEDs")
}

func TestTheMapEditsAMesh(t *testing.T) {
	b := newBrowser(t)
	b.open("a.yaml", "model: mesh\nparameters:\n  nodes: 4\n  spacing: 10\n  sink: 3\n  pairs: [[0, 1], [2, 3]]\n"+
		"  schedule:\n    - {at: 1s, nodes: [1], set: {powered: false}}\n    - {at: 2s, nodes: [1, 2], set: {powered: false}}  # kept\n", 4)
	b.click("[data-tool=relay]")
	b.clickAt(0, 0)
	before := b.drafted("relays: [1, 2, 3]")

	b.click("[data-tool=pointer]")
	b.clickAt(10, 0)
	b.do(chromedp.KeyEvent(kb.Delete))
	b.drawn(3)
	b.drafted("sink: 2", "relays: [1, 2]", "pairs: [[1, 2]]", "schedule:\n    - {at: 2s, nodes: [1], set: {powered: false}}  # kept")
	if text := b.drafted("positions: [[0, 0], [0, 10], [10, 10]]"); strings.Contains(text, "nodes: 4") {
		t.Errorf("the count of nodes stays:\n%s", text)
	}
	b.do(chromedp.KeyEvent("z", chromedp.KeyModifiers(kb.ModifierCtrl)))
	b.drawn(4)
	b.drafted(before)

	b.do(chromedp.KeyEvent("w"))
	b.drag(5, 2, 5, 8)
	b.drafted("{from: [5, 2], to: [5, 8]}")
	b.do(chromedp.KeyEvent("a"))
	b.clickAt(3, 4)
	b.drawn(5)
	b.do(chromedp.KeyEvent(kb.Escape + "p" + kb.ArrowRight + kb.ArrowRight))
	b.drafted("[3.4, 4]")

	b.click("#several")
	b.fill("dialog [name=x]", "-100")
	b.click("dialog .primary")
	b.drawn(11)

	var picture bytes.Buffer
	must(t, png.Encode(&picture, image.NewGray(image.Rect(0, 0, 2, 2))))
	b.put("plan.png", picture.String())
	b.click("#plan")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#plan-file"), []string{filepath.Join(b.dir, "plan.png")}))
	b.fill("dialog [name=x]", "-500")
	b.fill("dialog [name=y]", "-500")
	b.fill("dialog [name=width]", "1000")
	b.click("dialog .primary")
	// A copy is read, since Chromium warns of repeated reading from one canvas.
	const darkened = `window.plane?.width && ((copy) => (copy.drawImage(plane.canvas, 0, 0), copy.getImageData(2, 2, 1, 1).data[0] < 160))(
		new OffscreenCanvas(4, 4).getContext("2d"))`
	b.until(darkened)
	b.reload()
	b.until(darkened)
}

func TestMistakesShowInPlaceAndNothingIsOverwritten(t *testing.T) {
	b := newBrowser(t)
	b.open("office.yaml", office, 4)
	for _, tab := range b.texts("[data-tab]") {
		b.click("[data-tab='" + tab + "']")
	}
	b.fill(".search", "duration")
	b.fill("#parameters-duration", "20")
	b.sees(".field:has(#parameters-duration) .error", "has no unit")
	b.until("run.disabled")
	b.fill("#parameters-duration", "20s")
	b.until("!run.disabled")

	b.put("office.yaml", office+"# theirs\n")
	b.click("#save")
	b.sees("dialog", "changed elsewhere")
	b.click("dialog [value='Load that file']")
	b.drafted("# theirs", "duration: 5s")
	b.click("#undo")
	b.drafted("duration: 20s")
	if got := b.content("office.yaml"); got != office+"# theirs\n" {
		t.Errorf("the file is\n%s", got)
	}
}

func TestASweepOutlivesAReloadAndCanBeCancelled(t *testing.T) {
	b := newBrowser(t)
	b.open("a.yaml", "model: slow\nseeds: 2\n", 0)
	b.click("#run")
	b.sees("#progress", "1 of 2 runs")
	b.reload()
	b.click("#cancel")
	b.sees("#progress", "Cancelled after 1 of 2 runs")
	b.sees("#intervals", "one")
}

func TestLabelsStayText(t *testing.T) {
	const label = "<b id=marked>bold</b> & co"
	b := newBrowser(t)
	isText := func(selector string) {
		t.Helper()
		if b.sees(selector, label); len(b.texts("#marked")) > 0 {
			t.Errorf("%s has the label as markup", selector)
		}
	}
	b.open("a.yaml", "# "+label+"\nname: "+label+"\n"+tiny+"cases:\n  kind:\n    "+label+": {ttl: 2}\n    plain: {ttl: 3}\n", 4)
	isText(".footer")
	b.click("#run")
	isText("#intervals")
	b.replayFirstRun()
	isText(".bar")
	b.click(".brand")
	isText("[data-study]")
}
