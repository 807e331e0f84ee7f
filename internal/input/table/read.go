package table

// Options say how to read a file. Their zero value leaves everything to the file.
type Options struct {
	Sheet   string // of a workbook, in any letter case, or "" for the first visible one that holds a table
	Decimal string // "point" or "comma", or "" to tell it from the file
	MaxRows int    // below the headers, or 0 for no limit

	// HoldsMeasurements must be set for test results and records of loads. Rows that sum up the others, such as
	// Mean or an unlabelled =AVERAGE, then go from Rows to Skipped, and a single column needs no header (it gets
	// "value"). Leave it unset for situations and sections, whose rows may be named "min" or "mean".
	HoldsMeasurements bool
}

// Read returns the table in a text file or a workbook, as it comes. Its cells are as the file writes them:
// [Frame.Numbers] converts a column, and [Frame.ReadNumbers] rewrites columns that may also hold words.
func Read(name string, data []byte, o Options) (*Frame, error) {
	if o.MaxRows == 0 {
		o.MaxRows = 1 << 30
	}
	var sheet *Sheet
	var err error
	if o.Sheet != "" && IsWorkbook(name, data) {
		var book *Book
		if book, err = OpenBook(name, data); err != nil {
			return nil, err
		}
		defer book.Close()
		sheet, err = book.Sheet(book.Find(o.Sheet), o.MaxRows+1+maxTitles)
	} else {
		sheet, err = firstSheet(name, data, o.MaxRows+1+maxTitles)
	}
	if err != nil {
		return nil, err
	}
	f, err := sheet.Frame()
	if err != nil {
		return nil, err
	}
	if o.HoldsMeasurements {
		if err := f.supplyMissingHeader(); err != nil {
			return nil, err
		}
	}
	f.decimal = o.Decimal
	f.holdsMeasurements = o.HoldsMeasurements
	for _, header := range f.Headers {
		_, unit := splitUnit(header)
		f.Units = append(f.Units, unit)
	}
	f.names = namesOf(f.Headers)
	return f, nil
}
