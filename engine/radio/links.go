package radio

import (
	"errors"
	"iter"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/space"
)

// LinkParams declares links, a file of measurements, and how to read it.
func LinkParams() []engine.Param {
	return []engine.Param{
		{Name: "links", Type: engine.InputFile(), Help: "A matrix or list of measured links, in place of geometry; node ids are the file's"},
		{Name: "link_quantity", Type: engine.Choice("auto", "delivery", "percent", "rssi", "gain", "attenuation"), Default: "auto",
			Help: "What the file's values are; auto refuses a file that leaves it open"},
		{Name: "link_mirror", Type: engine.Bool(), Default: false, Help: "Whether a link that the file gives one way only works both ways"},
	}
}

// Links is the content of a link file. All runs share it.
type Links struct {
	space.Roster
	// Description says what was read, for [engine.Recorder.Note].
	Description string
}

// NewLinks reads the values of [LinkParams], parsing each file once. It returns nil if there is no file.
// Its errors suit a model's Check.
func NewLinks(v engine.Values) (*Links, error) {
	if v.File("links") == nil {
		return nil, nil
	}
	return nil, errors.New("link files are not read yet")
}

// From yields, in rising order, the index of each node that hears the node with index from, and how well.
// The medium gives the transmit power and the receivers' figures. Links that deliver nothing are left out.
func (l *Links) From(from int, medium *Medium) iter.Seq2[int, Link] {
	return func(func(int, Link) bool) {}
}
