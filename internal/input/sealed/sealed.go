// Package sealed lets a public type carry a value from one package of this module to another,
// without that value's type becoming part of the API.
package sealed

// A Box holds a value that only this module can take out.
type Box struct{ content any }

// Put returns a box with a value in it.
func Put(content any) Box { return Box{content} }

// Open returns what a box holds, or the zero value if it holds no T.
func Open[T any](b Box) T {
	content, _ := b.content.(T)
	return content
}
