package problem

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"unicode/utf8"
)

// jsonValue is the text of one value that encoding/json has found well formed. Walking that text
// shows what decoding into structs hides: duplicate keys, nulls, and every fault past the first.
type jsonValue []byte

// maxNesting is far above the five levels that the formats use.
const maxNesting = 32

// parseJSON checks the syntax of a document, and locates a fault by line and column.
func parseJSON(data []byte, faults *faultList) (jsonValue, bool) {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	if len(bytes.TrimSpace(data)) == 0 {
		faults.add(place{}, "", "the file is empty")
		return nil, false
	}
	if !utf8.Valid(data) {
		offset := 0
		for r, size := utf8.DecodeRune(data); r != utf8.RuneError || size > 1; r, size = utf8.DecodeRune(data[offset:]) {
			offset += size
		}
		faults.add(linePlace(data, offset), "", "the text is not UTF-8")
		return nil, false
	}
	if offset := tooDeepAt(data); offset >= 0 {
		faults.add(linePlace(data, offset), "", "nesting is deeper than the limit of %d levels", maxNesting)
		return nil, false
	}
	if !json.Valid(data) {
		reportSyntax(data, faults)
		return nil, false
	}
	return bytes.TrimSpace(data), true
}

func reportSyntax(data []byte, faults *faultList) {
	err := json.Unmarshal(data, new(json.RawMessage))
	offset := len(data) - 1
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = max(0, int(syntax.Offset)-1)
	}
	for _, word := range []string{"NaN", "Infinity"} {
		if bytes.HasPrefix(data[offset:], []byte(word)) {
			faults.add(linePlace(data, offset), "", "%s is not allowed: every number must be finite", word)
			return
		}
	}
	faults.add(linePlace(data, offset), "", "not valid JSON: %v", err)
}

func linePlace(data []byte, offset int) place {
	before := data[:offset]
	column := utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:]) + 1
	return place{name: fmt.Sprintf("line %d, column %d", bytes.Count(before, []byte("\n"))+1, column)}
}

// tooDeepAt returns the offset of the first bracket past maxNesting, or -1.
func tooDeepAt(data []byte) int {
	for i, depth := 0, 0; i < len(data); i++ {
		switch data[i] {
		case '"':
			i = closingQuote(data, i)
		case '[', '{':
			if depth++; depth > maxNesting {
				return i
			}
		case ']', '}':
			depth--
		}
	}
	return -1
}

func closingQuote(data []byte, opening int) int {
	i := opening + 1
	for ; i < len(data) && data[i] != '"'; i++ {
		if data[i] == '\\' {
			i++
		}
	}
	return i
}

// elements yields the items of an array, or the `"key": value` texts of an object.
func (v jsonValue) elements() iter.Seq2[int, jsonValue] {
	return func(yield func(int, jsonValue) bool) {
		count, start, depth := 0, 1, 0
		for i := 1; i < len(v); i++ {
			switch c := v[i]; {
			case c == '"':
				i = closingQuote(v, i)
			case c == '[' || c == '{':
				depth++
			case depth > 0 && (c == ']' || c == '}'):
				depth--
			case depth == 0 && (c == ',' || i == len(v)-1):
				item := bytes.TrimSpace(v[start:i])
				if len(item) == 0 || !yield(count, item) {
					return
				}
				count, start = count+1, i+1
			}
		}
	}
}

// members yields the keys and values of an object.
func (v jsonValue) members() iter.Seq2[string, jsonValue] {
	return func(yield func(string, jsonValue) bool) {
		for _, item := range v.elements() {
			end := closingQuote(item, 0) + 1
			_, value, _ := bytes.Cut(item[end:], []byte(":"))
			if !yield(item[:end].unquote(), bytes.TrimSpace(value)) {
				return
			}
		}
	}
}

// member returns the value of a key, or nil if v is not an object that has it.
func (v jsonValue) member(key string) jsonValue {
	if v.kind() != jsonObject {
		return nil
	}
	for name, value := range v.members() {
		if name == key {
			return value
		}
	}
	return nil
}

// length counts the items of an array, and is 0 for any other value.
func (v jsonValue) length() (count int) {
	if v.kind() == jsonArray {
		for range v.elements() {
			count++
		}
	}
	return count
}

func (v jsonValue) unquote() string {
	if bytes.IndexByte(v, '\\') < 0 {
		return string(v[1 : len(v)-1])
	}
	var text string
	_ = json.Unmarshal(v, &text) // Cannot fail: the syntax was checked.
	return text
}

// jsonKind names a type of value as messages do.
type jsonKind string

const (
	jsonNull   jsonKind = "null"
	jsonObject jsonKind = "an object"
	jsonArray  jsonKind = "a list"
	jsonString jsonKind = "a string"
	jsonBool   jsonKind = "true or false"
	jsonNumber jsonKind = "a number"
)

func (v jsonValue) kind() jsonKind {
	if len(v) == 0 {
		return jsonNull
	}
	switch v[0] {
	case 'n':
		return jsonNull
	case '{':
		return jsonObject
	case '[':
		return jsonArray
	case '"':
		return jsonString
	case 't', 'f':
		return jsonBool
	}
	return jsonNumber
}
