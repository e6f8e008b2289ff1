package workbench

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"net/http"
	"strconv"

	"github.com/airsweep/airsweep/internal/fault"
)

// A refusal is an error with its HTTP status.
type refusal struct {
	status int
	error
}

func refuse(status int, format string, args ...any) error {
	return refusal{status, fmt.Errorf(format, args...)}
}

// fail answers with an error as plain text, which the page shows as it is.
func fail(w http.ResponseWriter, err error) {
	status := http.StatusInternalServerError
	if refused, ok := errors.AsType[refusal](err); ok {
		status = refused.status
	} else if errors.Is(err, fs.ErrNotExist) {
		status = http.StatusNotFound
	} else if fault.IsInput(err) {
		status = http.StatusBadRequest
	}
	http.Error(w, err.Error(), status)
}

// answer makes a handler of a function whose result is sent as JSON.
func answer[Reply any](f func(*http.Request) (Reply, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		reply, err := f(r)
		var body []byte
		if err == nil {
			body, err = json.Marshal(reply)
		}
		if err != nil {
			fail(w, err)
			return
		}
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(body) // a browser that has left needs no word
	}
}

// accept is like answer, for a request with a body in JSON.
func accept[Body, Reply any](f func(*http.Request, Body) (Reply, error)) http.HandlerFunc {
	return answer(func(r *http.Request) (none Reply, _ error) {
		// A form on another site cannot send this type, even from a browser that names no origin.
		if r.Header.Get("Content-Type") != "application/json" {
			return none, refuse(http.StatusUnsupportedMediaType, "the request must be application/json")
		}
		var body Body
		err := json.NewDecoder(r.Body).Decode(&body)
		if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
			return none, refuse(http.StatusRequestEntityTooLarge, "the request passes the limit of %d MiB", tooLarge.Limit>>20)
		} else if err != nil {
			return none, fault.Inputf("the request cannot be read: %v", err)
		}
		return f(r, body)
	})
}

// numbers reads finite numbers from the query. One that is left out is 0.
func numbers(r *http.Request, names ...string) ([]float64, error) {
	values := make([]float64, len(names))
	for i, name := range names {
		text := cmp.Or(r.URL.Query().Get(name), "0")
		x, err := strconv.ParseFloat(text, 64)
		if err != nil || !(math.Abs(x) <= 1<<53) {
			return nil, fault.Inputf("%s is %q, which is not a number in range", name, text)
		}
		values[i] = x
	}
	return values, nil
}
