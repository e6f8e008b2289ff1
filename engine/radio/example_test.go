package radio_test

import (
	"fmt"
	"log"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/space"
)

// tunnel is a channel that loses 50 dB, and then half a dB a metre.
type tunnel struct{}

func (tunnel) Loss(_ int64, from, to radio.Site) float64 { return 50 + from.Distance(to.Point)/2 }
func (tunnel) Reach(budget float64) float64              { return max(2*(budget-50), 0) }

// A new law of propagation needs two methods. Powers, walls and the delivery curve apply to it as to any other.
func ExampleChannel() {
	medium, err := radio.NewMedium(engine.Record(radio.MediumParams()...).Defaults())
	if err != nil {
		log.Fatal(err)
	}
	medium.Channel = tunnel{}
	for _, x := range []float64{50, 88, 96} {
		link := medium.Link(1, radio.Site{Node: 0}, radio.Site{Node: 1, Point: space.Point{X: x}})
		fmt.Printf("%g m: %g dBm, %.0f%%\n", x, link.Power, 100*link.Delivery)
	}
	// Output:
	// 50 m: -75 dBm, 100%
	// 88 m: -94 dBm, 90%
	// 96 m: -98 dBm, 10%
}

func ExampleNewLinks() {
	survey := engine.NewFile("survey.csv", []byte("from;to;PRR\n10;20;0,9\n20;10;0,75\n"))
	links, err := radio.NewLinks(engine.Record(radio.LinkParams()...).Defaults().With("links", survey))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(links.Description)
	// Output: survey.csv: read 2 nodes (10 to 20) and 2 links (delivery ratio 0.75 to 0.9) from a list
}
