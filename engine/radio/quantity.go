package radio

import (
	"slices"

	"github.com/airsweep/airsweep/internal/sheet"
)

// A quantity is what the values of a link file measure: a choice of link_quantity.
type quantity string

const (
	auto        quantity = "auto"
	delivery    quantity = "delivery"
	percent     quantity = "percent"
	rssi        quantity = "rssi"
	gain        quantity = "gain"
	attenuation quantity = "attenuation"
)

// family is the same for quantities that one column may be taken for.
func (q quantity) family() quantity {
	switch q {
	case percent:
		return delivery
	case gain:
		return rssi
	}
	return q
}

// normal converts a value to a delivery ratio or a gain.
func (q quantity) normal(value float64) float64 {
	switch q {
	case percent:
		return value / 100
	case attenuation:
		return -value
	}
	return value
}

// bounds gives the values that make sense.
func (q quantity) bounds() (low, high float64) {
	switch q {
	case delivery:
		return 0, 1
	case percent:
		return 0, 100
	case attenuation:
		return 0, 1e4
	}
	return -1e4, 0
}

// phrase is the format of a range of values.
func (q quantity) phrase() string {
	return map[quantity]string{
		delivery: "delivery ratio %g to %g", percent: "delivery %g to %g%%", rssi: "RSSI %g to %g dBm, when sent at 0 dBm",
		gain: "gain %g to %g dB", attenuation: "attenuation %g to %g dB",
	}[q]
}

// neutralWords head a column of values without saying what they measure.
var neutralWords = []string{"value", "weight", "quality", "probability", "prob", "p"}

// named is the quantity that a label spells out, or auto.
func named(label sheet.Label) quantity {
	switch {
	case label.Has("std", "stddev", "sd", "stdev", "var", "variance", "error", "snr", "sinr", "noise"):
		return auto
	case label.Has("attenuation", "atténuation", "att", "pathloss", "pl"), label.Has("loss") && (label.Has("path") || label.Unit == "dB"):
		return attenuation
	case label.Has("rssi", "rss"):
		return rssi
	case label.Has("gain"):
		return gain
	case !label.Has("prr", "pdr", "psr", "delivery", "reception", "success", "reliability"):
		return auto
	case label.Unit == "%":
		return percent
	}
	return delivery
}

// zeroIsNoLink reports whether a 0 stands for no link, as it does where every cell must hold a number.
func (r *linkReader) zeroIsNoLink(q quantity) bool {
	return r.layout == matrix || q != gain && q != attenuation
}

// quantity decides what the values measure, and checks that they all can.
func (r *linkReader) quantity() (quantity, error) {
	const ask = "set link_quantity to delivery, percent, rssi, gain or attenuation"
	outside := func(q quantity) int {
		low, high := q.bounds()
		return slices.IndexFunc(r.edges, func(e edge) bool { return e.value < low || e.value > high })
	}
	q := r.wanted
	if q == delivery && r.label.Unit == "%" {
		q = percent
	}
	if q == auto {
		q = named(r.label)
	}
	if q == auto && len(r.edges) > 0 {
		if q = r.infer(outside); q == auto {
			odd := r.edges[max(outside(delivery), 0)]
			if r.label.Words != nil {
				return q, r.Errorf(int(odd.line), "it is not clear what %g measures under %.40q; %s", odd.value, r.label.Text, ask)
			}
			return q, r.Errorf(int(odd.line), "it is not clear what %g measures; %s", odd.value, ask)
		}
	}
	if i := outside(q); i >= 0 {
		low, high := q.bounds()
		return q, r.Errorf(int(r.edges[i].line), "%g is outside the range of %s, %g to %g; mend it, or %s", r.edges[i].value, q, low, high, ask)
	}
	return q, nil
}

// infer applies the conventions for values that their heading does not name. It returns auto if none holds.
func (r *linkReader) infer(outside func(quantity) int) quantity {
	neutral := r.label.Words == nil || r.label.Has(neutralWords...)
	negatives := 0
	for _, e := range r.edges {
		if e.value < 0 {
			negatives++
		}
	}
	switch title, unit := r.titled(), r.label.Unit; {
	case 2*negatives > len(r.edges) || negatives > 0 && outside(rssi) < 0:
		if (neutral || unit == "dBm" || r.label.Has("signal", "power", "strength", "level")) && !r.label.Has("snr", "sinr", "noise") {
			return rssi
		}
	case !neutral:
	case title == attenuation, title == percent && outside(delivery) >= 0:
		return title
	case unit == "%":
		return percent
	case unit == "" && outside(delivery) < 0:
		return delivery
	case r.layout == babbleSim:
		return attenuation
	}
	return auto
}

// titled is the one quantity that the rows above the values name, or auto.
func (r *linkReader) titled() quantity {
	found := auto
	for _, row := range r.Head {
		if q := named(sheet.NewLabel(row.Text)); row.Line < r.first && q != auto {
			if found != auto && found != q {
				return auto
			}
			found = q
		}
	}
	return found
}
