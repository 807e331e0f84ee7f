package audit

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/codecalibration/calibrate/internal/input/files"
)

// codePages are those that a Windows console usually has, apart from the ones with several bytes to a character.
var codePages = []*charmap.Charmap{
	charmap.CodePage437,
	charmap.CodePage850,
	charmap.CodePage852,
	charmap.CodePage855,
	charmap.CodePage858,
	charmap.CodePage860,
	charmap.CodePage862,
	charmap.CodePage863,
	charmap.CodePage865,
	charmap.CodePage866,
	charmap.Windows1252,
}

// asPrinted undoes what a shell did to a JSON result that it redirected into a file.
//
// Windows PowerShell saves UTF-16 with a byte order mark. Before that it decodes the output by the console's code page,
// which makes "╬▓" of the two bytes of a β. Releases up to 0.2.1 printed such bytes. The SHA-256 of the sources shows
// whether a code page has restored them.
func asPrinted(data []byte) []byte {
	text := files.WithoutMark(data)
	if !slices.ContainsFunc(text, func(b byte) bool { return b >= utf8.RuneSelf }) {
		return text
	}
	for _, codePage := range codePages {
		printed, err := codePage.NewEncoder().Bytes(text)
		if err == nil && utf8.Valid(printed) && hasIntactSources(printed) {
			return printed
		}
	}
	return text
}

// hasIntactSources reports whether a result holds its sources, and each has its stated SHA-256.
func hasIntactSources(result []byte) bool {
	var saved struct {
		Sources []struct {
			SHA256, Text string
			Base64       []byte
		}
	}
	if json.Unmarshal(result, &saved) != nil {
		return false
	}
	for _, source := range saved.Sources {
		data := slices.Concat(source.Base64, []byte(source.Text)) // of which one is empty
		if fmt.Sprintf("%x", sha256.Sum256(data)) != source.SHA256 {
			return false
		}
	}
	return saved.Sources != nil
}
