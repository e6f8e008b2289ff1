package engine_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/airsweep/airsweep/engine"
)

func TestRecorderStartsEachRunAfresh(t *testing.T) {
	scenario := engine.RunFunc(func(_ context.Context, seed int64, rec *engine.Recorder) error {
		rec.Table("trace").Number(float64(seed)).Text("tick").End()
		if seed == 1 {
			rec.Metric("a", 5)
			rec.Table("trace").Number(0)
			panic("half a row")
		}
		rec.Metric("b", math.Inf(1))
		return nil
	})
	recorder := engine.NewRecorder(newToy().schema, engine.LogTrace, nil)
	if _, err := recorder.Record(t.Context(), scenario, 1); err == nil || !strings.Contains(err.Error(), "half a row") {
		t.Fatalf("the panic became %v", err)
	}
	result, err := recorder.Record(t.Context(), scenario, 2)
	if err != nil {
		t.Fatal(err)
	}
	if !math.IsNaN(result.Metric("a")) || !math.IsNaN(result.Metric("b")) {
		t.Errorf("metrics are %v, want undefined", result.Metrics)
	}
	if rows := result.Table("trace"); rows.Len() != 1 || rows.Value(0, "time_ms") != 2.0 || rows.Value(0, "node") != nil {
		t.Errorf("the trace is %+v", rows.Columns)
	}
}

func TestRowsStreamOutAndAFailedSinkEndsTheRun(t *testing.T) {
	endless := engine.RunFunc(func(ctx context.Context, _ int64, rec *engine.Recorder) error {
		for rows := rec.Table("trace"); ctx.Err() == nil; {
			rows.Number(1).End()
		}
		return ctx.Err()
	})
	full, batches := errors.New("disk full"), 0
	_, err := engine.NewRecorder(newToy().schema, engine.LogTrace, func(*engine.Rows) error {
		if batches++; batches == 3 {
			return full
		}
		return nil
	}).Record(t.Context(), endless, 1)
	if !errors.Is(err, full) || batches != 3 {
		t.Errorf("got %v after %d batches", err, batches)
	}
}

func TestAFileIsParsedOnce(t *testing.T) {
	file := engine.NewFile("f", []byte("abc"))
	var calls atomic.Int32
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			size, err := engine.Parsed(file, "size", func(f *engine.File) (int, error) {
				calls.Add(1)
				return len(f.Bytes()), nil
			})
			if size != 3 || err != nil {
				t.Errorf("got %d, %v", size, err)
			}
		})
	}
	group.Wait()
	if calls.Load() != 1 {
		t.Errorf("parsed %d times", calls.Load())
	}
}
