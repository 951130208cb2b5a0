// Package tomlfile reads the TOML files that teachers write. It keeps the order and the line
// of every key and item, takes the encodings that editors save, and words faults in the
// teacher's terms.
//
// Parse gives a tree of values, and a Reader takes typed values from the tree while it
// collects the faults:
//
//	root, err := tomlfile.Parse(name, src)
//	r := &tomlfile.Reader{File: name}
//	r.Table(root, "format", "title", "total")
//	title, total := r.Text(r.Need(root, "title")), r.Float(root.Get("total"))
//	err = r.Err()
package tomlfile

import (
	"slices"
	"strconv"
)

// Kind is the type of a Value.
type Kind uint8

// The kinds of Value.
const (
	String Kind = iota + 1
	Number
	Bool
	Date
	Array
	Table
)

// Value is a TOML value. A nil Value is an absent one, on which all reading methods work.
// Values are shared freely and never changed once they are built.
type Value struct {
	Kind  Kind
	Key   string   // in its table; the items of an array have the array's
	Line  int      // from 1
	Text  string   // a string, or the spelling of a number, boolean or date
	Items []*Value // of an array or a table, in file order
	// DecimalCommas marks an array spaced like [1,5, 2,5], whose author probably meant 1.5 and 2.5.
	DecimalCommas bool
}

// Is reports whether v is present and of that kind.
func (v *Value) Is(kind Kind) bool { return v != nil && v.Kind == kind }

// Get returns the entry of a table, or nil.
func (v *Value) Get(key string) *Value {
	for _, entry := range v.Entries() {
		if entry.Key == key {
			return entry
		}
	}
	return nil
}

// Entries returns the entries of a table, or nil if v is not one.
func (v *Value) Entries() []*Value {
	if !v.Is(Table) {
		return nil
	}
	return v.Items
}

// List returns the items of an array; any other value is a list of one.
func (v *Value) List() []*Value {
	switch {
	case v == nil:
		return nil
	case v.Kind == Array:
		return v.Items
	}
	return []*Value{v}
}

// Named returns a copy of v under another key.
func (v *Value) Named(key string) *Value {
	renamed := *v
	renamed.Key = key
	return &renamed
}

// Holding returns a copy of the array or table v with other items.
func (v *Value) Holding(items []*Value) *Value {
	return &Value{Kind: v.Kind, Key: v.Key, Line: v.Line, Items: items}
}

// Spelled returns a scalar with the key and line of v: a number if text is a whole number,
// and else a string.
func (v *Value) Spelled(text string) *Value {
	kind := String
	if n, err := strconv.Atoi(text); err == nil && strconv.Itoa(n) == text {
		kind = Number
	}
	return &Value{Kind: kind, Key: v.Key, Line: v.Line, Text: text}
}

// With returns a copy of the table v in which entries replace those of the same key, or come last.
func (v *Value) With(entries ...*Value) *Value {
	items := slices.Clone(v.Items)
	for _, entry := range entries {
		if i := slices.IndexFunc(items, func(old *Value) bool { return old.Key == entry.Key }); i >= 0 {
			items[i] = entry
		} else {
			items = append(items, entry)
		}
	}
	return v.Holding(items)
}

// Without returns a copy of the table v that lacks those keys.
func (v *Value) Without(keys ...string) *Value {
	return v.Holding(slices.DeleteFunc(slices.Clone(v.Items), func(entry *Value) bool { return slices.Contains(keys, entry.Key) }))
}

// Map returns a copy of the array or table v with change applied to each item, leaving out
// those that it turns to nil. Any other value is returned as it is.
func (v *Value) Map(change func(item *Value) *Value) *Value {
	if !v.Is(Array) && !v.Is(Table) {
		return v
	}
	mapped := *v
	mapped.Items = make([]*Value, 0, len(v.Items))
	for _, item := range v.Items {
		item = change(item)
		if item != nil {
			mapped.Items = append(mapped.Items, item)
		}
	}
	return &mapped
}

// Edit returns a copy of the table v with change applied to one entry, if that is present.
func (v *Value) Edit(key string, change func(entry *Value) *Value) *Value {
	if entry := v.Get(key); entry != nil {
		return v.With(change(entry).Named(key))
	}
	return v
}
