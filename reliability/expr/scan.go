package expr

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A tokenKind says what a token is.
type tokenKind int

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	signToken
	powerToken // written in superscripts
)

// A token is one number, name or sign of a formula.
type token struct {
	kind   tokenKind
	text   string // a sign is in its ASCII spelling
	number float64
	offset int
}

// A spelling is one way to write a sign.
type spelling struct{ written, ascii string }

// signs has the longer spellings first. It takes in what a word processor makes of a formula.
var signs = [...]spelling{
	{"**", "^"}, {"<=", "<="}, {">=", ">="}, {"==", "=="}, {"!=", "!="}, {"<>", "!="},
	{"+", "+"}, {"-", "-"}, {"*", "*"}, {"/", "/"}, {"^", "^"}, {"(", "("}, {")", ")"}, {",", ","},
	{"<", "<"}, {">", ">"}, {"=", "=="},
	{"−", "-"}, {"–", "-"}, {"—", "-"}, {"‐", "-"}, {"‑", "-"},
	{"∗", "*"}, {"∕", "/"}, {"×", "*"}, {"·", "*"}, {"⋅", "*"}, {"∙", "*"}, {"÷", "/"},
	{"≤", "<="}, {"≥", ">="}, {"⩽", "<="}, {"⩾", ">="}, {"≠", "!="},
}

var superscripts = strings.NewReplacer(
	"⁻", "-", "⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9",
)

func isDigitAt(text string, i int) bool {
	return i >= 0 && i < len(text) && text[i] >= '0' && text[i] <= '9'
}

// afterDigits returns the offset of the first byte from start on that is no digit.
func afterDigits(text string, start int) int {
	for isDigitAt(text, start) {
		start++
	}
	return start
}

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

func continuesName(r rune) bool {
	return startsName(r) || unicode.IsDigit(r) || unicode.IsMark(r) || (r >= '₀' && r <= '₉')
}

// IsName reports whether text can name a value in a formula. pi and the names of functions cannot.
func IsName(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	_, isFunction := functions[text]
	return startsName(first) && nameLength(text) == len(text) && !isFunction && text != "pi"
}

// nameLength returns the bytes of the name that text starts with.
func nameLength(text string) int {
	return len(text) - len(strings.TrimLeftFunc(text, continuesName))
}

// Number reads text that is one number, such as -1.5e-3 or 5%.
func Number(text string) (float64, bool) {
	text = strings.TrimSpace(text)
	sign := 1.0
	for _, prefix := range [...]string{"-", "−", "–", "‐", "‑", "+"} {
		if !strings.HasPrefix(text, prefix) {
			continue
		}
		text = text[len(prefix):]
		if prefix != "+" {
			sign = -1
		}
		break
	}

	value, length, ok := scanNumber(text)
	return sign * value, ok && length == len(text)
}

// scanNumber reads the number that text starts with: digits, a point, an exponent and a per cent sign.
func scanNumber(text string) (value float64, length int, ok bool) {
	length = afterDigits(text, 0)
	if strings.HasPrefix(text[length:], ".") {
		length = afterDigits(text, length+1)
	}
	if length == 0 {
		return 0, 0, false
	}

	exponent, exponentLength := scanExponent(text[length:])
	value, err := strconv.ParseFloat(text[:length]+exponent, 64)
	length += exponentLength

	rest := strings.TrimLeftFunc(text[length:], unicode.IsSpace)
	if strings.HasPrefix(rest, "%") {
		value /= 100
		length = len(text) - len(rest) + 1
	}
	return value, length, err == nil
}

// scanExponent returns in ASCII the exponent that text starts with, such as e-3, and its length in the text.
// Both are empty if there is none.
func scanExponent(text string) (exponent string, length int) {
	if !strings.HasPrefix(text, "e") && !strings.HasPrefix(text, "E") {
		return "", 0
	}
	for _, sign := range [...]spelling{{"-", "-"}, {"−", "-"}, {"+", ""}, {"", ""}} {
		start := 1 + len(sign.written)
		if strings.HasPrefix(text[1:], sign.written) && isDigitAt(text, start) {
			end := afterDigits(text, start)
			return "e" + sign.ascii + text[start:end], end
		}
	}
	return "", 0
}

// scan returns the token at or after offset, and the offset that follows it.
func scan(text string, offset int) (token, int, *Error) {
	rest := strings.TrimLeftFunc(text[offset:], unicode.IsSpace)
	offset = len(text) - len(rest)
	first, _ := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return token{kind: endToken, offset: offset}, offset, nil
	case startsName(first):
		length := nameLength(rest)
		return token{kind: nameToken, text: rest[:length], offset: offset}, offset + length, nil
	case first == '.' || isDigitAt(rest, 0):
		value, length, ok := scanNumber(rest)
		if !ok {
			return token{}, offset, errorAt(offset, "%q is not a number that can be computed with", rest[:length])
		}
		return token{kind: numberToken, text: rest[:length], number: value, offset: offset}, offset + length, nil
	}

	length := len(rest) - len(strings.TrimLeft(rest, "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
	if length > 0 {
		power, err := strconv.Atoi(superscripts.Replace(rest[:length]))
		if err == nil {
			raised := token{kind: powerToken, text: rest[:length], number: float64(power), offset: offset}
			return raised, offset + length, nil
		}
	}

	for _, sign := range signs {
		if strings.HasPrefix(rest, sign.written) {
			return token{kind: signToken, text: sign.ascii, offset: offset}, offset + len(sign.written), nil
		}
	}
	return token{}, offset, errorAt(offset, "%q has no meaning in a formula%s", first, characterHint(first))
}

// characterHint says what to write in place of a character that has no meaning, if that is known.
func characterHint(r rune) string {
	switch r {
	case '√':
		return "; write sqrt(x)"
	case '[', ']', '{', '}':
		return "; use round brackets"
	case ';':
		return "; separate arguments with commas, and write decimals with a point"
	case '%':
		return " except straight after a number, as in 5%"
	}
	return ""
}
