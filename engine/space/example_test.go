package space_test

import (
	"fmt"
	"log"
	"slices"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/space"
)

// A model takes the shared parameters with defaults of its own, and finds each node's neighbours.
func Example() {
	params := engine.Record(engine.WithDefaults(space.PlacementParams(), map[string]any{"nodes": 9, "spacing": "10m"})...)
	placement, err := space.NewPlacement(params.Defaults())
	if err != nil {
		log.Fatal(err)
	}
	points := placement.Points(1)
	fmt.Println(space.NewIndex(points, 12).Near(nil, points[4]))
	// Output: [1 3 4 5 7]
}

// lift carries a node up one floor in ten seconds.
type lift struct{}

func (lift) Route(_ int64, _ int, start space.Point) space.Route {
	return space.Through([]space.Waypoint{{Point: start}, {At: 10 * time.Second, Point: start.Add(space.Point{Z: 3})}})
}

// A new way of moving needs one method.
func ExampleMobility() {
	params := engine.Record(slices.Concat(space.PlacementParams(), space.MotionParams())...)
	values, err := params.Values(map[string]any{"nodes": 2, "mobile": []int{1}})
	if err != nil {
		log.Fatal(err)
	}
	placement, _ := space.NewPlacement(values)
	motion, _ := space.NewMotion(values, placement.Roster, placement.Area)
	motion.Mobility = lift{}

	points := placement.Points(1)
	moved := motion.Start(1, points).Advance(5 * time.Second)
	fmt.Println(moved, points)
	// Output: [1] [{0 0 0} {9 0 1.5}]
}
