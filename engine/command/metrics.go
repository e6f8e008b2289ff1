package command

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/airsweep/airsweep/engine"
)

// Each metric becomes a column.
const mostMetrics, longestName = 1000, 100

type metric struct {
	name  string
	value float64
}

// notFinite matches the words that Python and C print for such numbers, and strings, which are left alone.
var notFinite = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|-?\b(?i:infinity|inf|nan)\b`)

func readMetrics(stdout *tail, v engine.Values, seed int64) ([]metric, error) {
	const want = `print the metrics last, on one line, such as {"pdr": 0.97}`
	line := stdout.lastLine()
	if line == "" {
		return nil, errors.New("it printed nothing; " + want)
	}
	if len(line) > longestLine {
		return nil, fmt.Errorf("its last line is too long; the limit is %d MiB", longestLine>>20)
	}
	object := notFinite.ReplaceAllStringFunc(colour.ReplaceAllString(line, ""), func(match string) string {
		if match[0] == '"' {
			return match
		}
		return "null"
	})
	if !strings.HasPrefix(object, "{") || !json.Valid([]byte(object)) {
		return nil, fmt.Errorf("its last line, %.80q, is not a JSON object; %s", line, want)
	}
	metrics, err := decodeMetrics(object, taken(v, seed))
	if err == nil && len(metrics) == 0 {
		err = errors.New("it reported no metric; " + want)
	}
	return metrics, err
}

// taken gives the other columns of a run, with their values. Names are in lower case, as SQL tells no others apart.
func taken(v engine.Values, seed int64) map[string]any {
	columns := map[string]any{"run_id": nil, "point_id": nil, "wall_ms": nil, seedName: int(seed)}
	for param, value := range v.All() {
		columns[strings.ToLower(param.Name)], columns[strings.ToLower(param.Column())] = value, value
	}
	return columns
}

// decodeMetrics reads a valid object member by member, since a map would hide a repeated name.
func decodeMetrics(object string, columns map[string]any) (metrics []metric, err error) {
	decoder := json.NewDecoder(strings.NewReader(object))
	seen := map[string]bool{}
	for _, err = decoder.Token(); err == nil && decoder.More(); {
		key, _ := decoder.Token()
		name, _ := key.(string)
		var raw json.RawMessage
		if err = decoder.Decode(&raw); err != nil {
			break
		}
		value, isNumber := number(string(raw))
		given, clashes := columns[strings.ToLower(name)]
		switch {
		case clashes && echoes(raw, given):
		case clashes:
			err = fmt.Errorf("the metric %q has the name of a parameter or of another column; rename it", name)
		case strings.TrimSpace(name) == "" || len(name) > longestName || strings.ContainsFunc(name, unicode.IsControl):
			err = fmt.Errorf("%.40q cannot name a metric; the limit is %d printable characters", name, longestName)
		case seen[strings.ToLower(name)]:
			err = fmt.Errorf("the metric %q is reported twice", name)
		case !isNumber:
			err = fmt.Errorf("the metric %q is %.40s, not a number or null", name, raw)
		case len(metrics) == mostMetrics:
			err = fmt.Errorf("it reported too many metrics; the limit is %d", mostMetrics)
		default:
			seen[strings.ToLower(name)], metrics = true, append(metrics, metric{name, value})
		}
	}
	return metrics, err
}

// number reads a JSON value. Null and overflow give what a recorder takes as undefined.
func number(raw string) (float64, bool) {
	if raw == "null" {
		return math.NaN(), true
	}
	value, err := strconv.ParseFloat(raw, 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange)
}

// echoes reports whether the program only repeats a value that it was given, as many do.
func echoes(raw json.RawMessage, given any) bool {
	text := string(raw)
	_ = json.Unmarshal(raw, &text) // what is not a string stays as it was printed
	printed, isNumber := number(text)
	size, hasSize := engine.Magnitude(given)
	return given != nil && (text == spell(given) || isNumber && hasSize && printed == size)
}
