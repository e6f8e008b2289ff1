package study

import (
	"encoding/json"
	"regexp"
	"strings"
	"testing"
)

func TestJSONSchema(t *testing.T) {
	text, err := JSONSchema(models)
	var root any
	if err != nil || json.Unmarshal(text, &root) != nil {
		t.Fatal(err)
	}
	at := func(pointer string) any {
		value := root
		for _, key := range strings.Split(pointer, "/")[1:] {
			parent, _ := value.(object)
			value = parent[key]
		}
		return value
	}
	for _, ref := range regexp.MustCompile(`"\$ref": "(.*)"`).FindAllSubmatch(text, -1) {
		if at(string(ref[1])) == nil {
			t.Errorf("%s leads nowhere", ref[1])
		}
	}
	for _, section := range sections {
		if at("#/properties/"+section) == nil {
			t.Errorf("%s is missing", section)
		}
	}
	for pointer, want := range map[string]any{
		"#/definitions/toy/properties/nodes/maximum":    100_000.0,
		"#/definitions/toy/properties/interval/default": "1s",
		"#/definitions/toy/additionalProperties":        false,
		"#/definitions/outside/additionalProperties":    true,
	} {
		if got := at(pointer); got != want {
			t.Errorf("%s is %v, not %v", pointer, got, want)
		}
	}
}
