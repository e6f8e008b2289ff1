package radio

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/space"
	"github.com/airsweep/airsweep/internal/sheet"
	"github.com/airsweep/airsweep/internal/text"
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

	edges  []edge          // by sender, then by receiver
	starts []int           // where each sender's edges begin
	ratios bool            // values are delivery ratios, not gains
	noise  map[int]float64 // the floors that the file gives, by index
}

// An edge is one value of a file. Its ends are slots while the file is read, and indexes afterwards.
type edge struct {
	from, to, line int32
	value          float64
}

type linkOptions struct {
	quantity quantity
	mirror   bool
}

// NewLinks reads the values of [LinkParams], parsing each file once. It returns nil if there is no file.
// Its errors suit a model's Check.
func NewLinks(v engine.Values) (*Links, error) {
	file := v.File("links")
	if file == nil {
		return nil, nil
	}
	options := linkOptions{quantity(v.Text("link_quantity")), v.Bool("link_mirror")}
	links, err := engine.Parsed(file, options, options.parse)
	if err != nil {
		return nil, engine.Invalid("links", "%v", err)
	}
	return links, nil
}

// From yields, in rising order, the index of each node that hears the node with index from, and how well.
// The medium gives the transmit power and the receivers' figures. Links that deliver nothing are left out.
func (l *Links) From(from int, medium *Medium) iter.Seq2[int, Link] {
	return func(yield func(int, Link) bool) {
		receiver := *medium
		for _, e := range l.edges[l.starts[from]:l.starts[from+1]] {
			var link Link
			if l.ratios {
				link = Link{float64(medium.PRR * e.value), medium.powerFor(e.value)}
			} else {
				floor, measured := l.noise[int(e.to)]
				if receiver.Noise = medium.Noise; measured {
					receiver.Noise = floor
				}
				link.Power = medium.TxPower + e.value
				link.Delivery = receiver.Delivery(link.Power)
			}
			if link.Delivery > 0 && !yield(int(e.to), link) {
				return
			}
		}
	}
}

func (o linkOptions) parse(file *engine.File) (*Links, error) {
	s, err := sheet.Open(file.Name(), file.Bytes())
	if err != nil {
		return nil, err
	}
	r := &linkReader{Sheet: s, wanted: o.quantity}
	if err := r.read(); err != nil {
		return nil, err
	}
	q, err := r.quantity()
	if err != nil {
		return nil, err
	}
	l := &Links{ratios: q == delivery || q == percent, noise: map[int]float64{}}
	var index []int32
	l.IDs, l.Names, index = r.nodes.Sort()
	for slot, floor := range r.noise {
		l.noise[int(index[slot])] = floor
	}
	if l.edges, err = r.distinct(index); err != nil {
		return nil, err
	}
	// In a list, a 0 says that a direction does not work. In a matrix, it may only fill the other triangle.
	if o.mirror && r.layout != matrix {
		l.mirror()
	}
	zeros := len(l.edges)
	l.edges = slices.DeleteFunc(l.edges, func(e edge) bool { return e.value == 0 && r.zeroIsNoLink(q) })
	if zeros -= len(l.edges); o.mirror && r.layout == matrix {
		l.mirror()
	}
	if len(l.edges) == 0 {
		return nil, s.Errorf(0, "the file holds no links")
	}
	l.locate()
	l.Description = fmt.Sprintf("%s: read %s and %s from %s", file.Name(), l.Roster, l.describe(q, zeros), r.layout)
	for i := range l.edges {
		l.edges[i].value = q.normal(l.edges[i].value)
	}
	return l, nil
}

func byEnds(a, b edge) int { return cmp.Compare(a.ends(), b.ends()) }

func (e edge) ends() int64 { return int64(e.from)<<32 | int64(e.to) }

// distinct returns the edges by index and in order. One may be repeated, but not contradicted.
func (r *linkReader) distinct(index []int32) ([]edge, error) {
	edges := r.edges
	for i, e := range edges {
		edges[i].from, edges[i].to = index[e.from], index[e.to]
	}
	slices.SortFunc(edges, byEnds)
	for i := 1; i < len(edges); i++ {
		if a, b := edges[i-1], edges[i]; a.ends() == b.ends() && a.value != b.value {
			name := func(i int32) string { return r.nodes.Name(int32(slices.Index(index, i))) }
			return nil, r.Errorf(int(max(a.line, b.line)), "the link from %s to %s has another value on line %d; give each link once, such as the mean of its samples",
				name(a.from), name(a.to), min(a.line, b.line))
		}
	}
	return slices.CompactFunc(edges, func(a, b edge) bool { return a.ends() == b.ends() }), nil
}

// locate finds where each sender's edges begin.
func (l *Links) locate() {
	l.starts = make([]int, l.Len()+1)
	for _, e := range l.edges {
		l.starts[e.from+1]++
	}
	for i := range l.Len() {
		l.starts[i+1] += l.starts[i]
	}
}

// oneWay returns the reverse of each edge that has none.
func (l *Links) oneWay() (missing []edge) {
	for _, e := range l.edges {
		e.from, e.to = e.to, e.from
		if _, found := slices.BinarySearchFunc(l.edges[l.starts[e.from]:l.starts[e.from+1]], e, byEnds); !found {
			missing = append(missing, e)
		}
	}
	return missing
}

func (l *Links) mirror() {
	l.locate()
	l.edges = append(l.edges, l.oneWay()...)
	slices.SortFunc(l.edges, byEnds)
}

func (l *Links) describe(q quantity, zeros int) string {
	low, high := l.edges[0].value, l.edges[0].value
	for _, e := range l.edges {
		low, high = min(low, e.value), max(high, e.value)
	}
	about := fmt.Sprintf("%s (%s", text.Counted(len(l.edges), "link"), fmt.Sprintf(q.phrase(), low, high))
	if oneWay := len(l.oneWay()); oneWay == len(l.edges) {
		about += "; all are one-way, unless you set link_mirror"
	} else if oneWay > 0 {
		about += fmt.Sprintf("; %d one-way", oneWay)
	}
	if zeros > 0 && !l.ratios {
		about += "; 0 taken as no link"
	}
	if len(l.noise) > 0 {
		about += "; " + text.Counted(len(l.noise), "noise floor")
	}
	return about + ")"
}
