package where

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/codecalibration/calibrate/internal/text/lazy"
)

// maxLength bounds the bytes of a condition or a formula, and with that the depth of its brackets.
const maxLength = 10_000

// A tokenKind says what a token is.
type tokenKind int

const (
	otherToken tokenKind = iota // a sign of arithmetic, which package expr reads
	numberToken
	nameToken   // a column's, or a function's
	headerToken // a header in square brackets or backticks
	textToken   // in quotes
	openToken
	closeToken
	comparisonToken
	andToken
	orToken
	notToken
)

// A token is one word or sign.
type token struct {
	kind    tokenKind
	text    string // without its quotes; a comparison is in its ASCII spelling
	written string // as it was typed, with the spaces before it
}

// signs has the longer spellings first.
var signs = [...]token{
	{comparisonToken, "<=", "<="}, {comparisonToken, ">=", ">="}, {comparisonToken, "==", "=="},
	{comparisonToken, "!=", "!="}, {comparisonToken, "!=", "<>"}, {comparisonToken, "!=", "≠"},
	{comparisonToken, "<=", "=<"}, {comparisonToken, "<=", "≤"}, {comparisonToken, "<=", "⩽"},
	{comparisonToken, ">=", "=>"}, {comparisonToken, ">=", "≥"}, {comparisonToken, ">=", "⩾"},
	{comparisonToken, "<", "<"}, {comparisonToken, ">", ">"}, {comparisonToken, "==", "="},
	{andToken, "and", "&&"}, {andToken, "and", "&"}, {orToken, "or", "||"}, {orToken, "or", "|"},
	{notToken, "not", "!"}, {openToken, "(", "("}, {closeToken, ")", ")"},
}

var keywords = map[string]tokenKind{"and": andToken, "or": orToken, "not": notToken}

// The quotes of each kind close each other, since word processors and languages pair them differently.
const (
	doubleQuotes = "\"“”„‟«»"
	singleQuotes = "'‘’‚"
)

var (
	numberPattern = lazy.Regexp(`^(\d+\.?\d*|\.\d+)([eE][-+−]?\d+)?(\s*%)?`)
	// bareDate matches a date, which with no quotes would be a difference or a quotient.
	bareDate = lazy.Regexp(`^([12]\d{3}-[01]\d(-\d\d)?|[12]\d{3}/\d\d/\d\d|\d\d?[./]\d\d?[./][12]\d{3})\b`)
)

// scan splits a text into tokens.
func scan(text string) ([]token, error) {
	if len(text) > maxLength {
		return nil, mistake("it is longer than the limit of %d characters", maxLength)
	}

	var tokens []token
	for {
		rest := strings.TrimLeftFunc(text, unicode.IsSpace)
		if rest == "" {
			return tokens, nil
		}
		t, length, err := firstToken(rest)
		if err != nil {
			return nil, err
		}
		length += len(text) - len(rest)
		t.written, text = text[:length], text[length:]
		tokens = append(tokens, t)
	}
}

// firstToken returns the token that a text starts with, and its bytes.
func firstToken(text string) (t token, length int, err error) {
	first, size := utf8.DecodeRuneInString(text)
	switch {
	case first == '_' || unicode.IsLetter(first):
		name := text[:len(text)-len(strings.TrimLeftFunc(text, continuesName))]
		if kind, isKeyword := keywords[strings.ToLower(name)]; isKeyword {
			return token{kind: kind, text: strings.ToLower(name)}, len(name), nil
		}
		return token{kind: nameToken, text: name}, len(name), nil
	case strings.ContainsRune(doubleQuotes, first):
		return quoted(text, textToken, doubleQuotes)
	case strings.ContainsRune(singleQuotes, first):
		return quoted(text, textToken, singleQuotes)
	case first == '`':
		return quoted(text, headerToken, "`")
	case first == '[':
		return bracketed(text)
	}

	if date := bareDate().FindString(text); date != "" {
		return t, 0, mistake("%s looks like a date; write a date in quotes, as \"2010-01-31\"", date)
	}
	if number := numberPattern().FindString(text); number != "" {
		return token{kind: numberToken, text: number}, len(number), nil
	}
	for _, sign := range signs {
		if strings.HasPrefix(text, sign.written) {
			return sign, len(sign.written), nil
		}
	}
	return token{kind: otherToken, text: text[:size]}, size, nil
}

func continuesName(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || (r >= '₀' && r <= '₉')
}

// quoted reads up to the next of some quotes.
func quoted(text string, kind tokenKind, quotes string) (token, int, error) {
	_, start := utf8.DecodeRuneInString(text)
	length := strings.IndexAny(text[start:], quotes)
	if length < 0 {
		return token{}, 0, mistake("the quote before %s is never closed", shortened(text[start:]))
	}
	_, size := utf8.DecodeRuneInString(text[start+length:])
	return token{kind: kind, text: strings.TrimSpace(text[start : start+length])}, start + length + size, nil
}

// bracketed reads a header in square brackets, which may hold more of them around its unit.
func bracketed(text string) (token, int, error) {
	depth := 0
	for i := range len(text) {
		switch text[i] {
		case '[':
			depth++
		case ']':
			depth--
		}
		if depth == 0 {
			return token{kind: headerToken, text: text[1:i]}, i + 1, nil
		}
	}
	return token{}, 0, mistake("the square bracket before %s is never closed", shortened(text[1:]))
}

// written returns tokens as they were typed, cut short for a message.
func written(tokens []token) string {
	var b strings.Builder
	for _, t := range tokens {
		b.WriteString(t.written)
	}
	return shortened(strings.TrimSpace(b.String()))
}

func shortened(text string) string {
	const maxLetters = 60
	if letters := []rune(text); len(letters) > maxLetters {
		return string(letters[:maxLetters]) + "…"
	}
	return text
}

// split parts tokens at those of one kind that stand in no bracket. It returns those too.
func split(tokens []token, kind tokenKind) (parts [][]token, joints []token) {
	depth, start := 0, 0
	for i, t := range tokens {
		switch {
		case t.kind == openToken:
			depth++
		case t.kind == closeToken:
			depth--
		case t.kind == kind && depth == 0:
			parts = append(parts, tokens[start:i])
			joints = append(joints, t)
			start = i + 1
		}
	}
	return append(parts, tokens[start:]), joints
}

// isInBrackets reports whether the first token opens a bracket that the last one closes.
func isInBrackets(tokens []token) bool {
	depth := 0
	end := slices.IndexFunc(tokens, func(t token) bool {
		depth += t.nesting()
		return depth == 0
	})
	return end > 0 && end == len(tokens)-1
}

func (t token) nesting() int {
	switch t.kind {
	case openToken:
		return 1
	case closeToken:
		return -1
	}
	return 0
}

// checkBrackets refuses brackets that do not pair, or that are nested too deep.
func checkBrackets(tokens []token) error {
	const maxDepth = 100

	depth := 0
	for _, t := range tokens {
		depth += t.nesting()
		if depth < 0 {
			return mistake("a bracket is closed that was never opened")
		}
		if depth > maxDepth {
			return mistake("its brackets are nested more than %d deep", maxDepth)
		}
	}
	if depth > 0 {
		return mistake("a bracket is never closed")
	}
	return nil
}
