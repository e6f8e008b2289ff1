package space

import (
	"errors"

	"github.com/airsweep/airsweep/engine"
)

func readPositions(*engine.File) (*Placement, error) {
	return nil, errors.New("position files are not read yet")
}

type trace struct {
	Mobility
	description string
}

func (t *trace) match(Roster) (Mobility, error) { return t, nil }

func readTrace(*engine.File) (*trace, error) {
	return nil, errors.New("movement files are not read yet")
}
