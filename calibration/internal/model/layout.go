package model

import "github.com/codecalibration/calibrate/calibration/study"

// A SymbolKind is what a name can stand for, in the words of a message.
type SymbolKind string

// The kinds of name in a formula.
const (
	VariableSymbol       SymbolKind = "a random variable"
	CharacteristicSymbol SymbolKind = "a characteristic value"
	DesignValueSymbol    SymbolKind = "a design value"
	SizeSymbol           SymbolKind = "the design variable"
	FactorSymbol         SymbolKind = "a factor"
	DefinitionSymbol     SymbolKind = "a definition"
	ParameterSymbol      SymbolKind = "a parameter"
)

// A Symbol is what a name means in a family. Its Index counts those of its kind.
type Symbol struct {
	Kind  SymbolKind
	Index int
	Pos   study.Pos
}

// A Layout gives each number that a family's formulas read a slot in a frame's inputs. They come in this order:
//
//	the random variables X, their characteristic values X_k, their design values X_d,
//	the sizes with z first, the factors, the parameters
type Layout struct {
	VariableCount                          int
	FirstSize, FirstFactor, FirstParameter int
	SlotCount                              int
}

// NewLayout keeps a slot for z even if there is no design variable.
func NewLayout(variables, sizes, factors, parameters int) Layout {
	l := Layout{VariableCount: variables, FirstSize: 3 * variables}
	l.FirstFactor = l.FirstSize + max(1, sizes)
	l.FirstParameter = l.FirstFactor + factors
	l.SlotCount = l.FirstParameter + parameters
	return l
}

// CharacteristicSlot returns the slot of a variable's X_k.
func (l Layout) CharacteristicSlot(variable int) int { return l.VariableCount + variable }

// DesignValueSlot returns the slot of a variable's X_d.
func (l Layout) DesignValueSlot(variable int) int { return 2*l.VariableCount + variable }

// VariableAt returns the variable whose value, characteristic value or design value is in a slot.
func (l Layout) VariableAt(slot int) int { return slot % l.VariableCount }

// Slot returns that of any symbol but a definition.
func (l Layout) Slot(s Symbol) int {
	switch s.Kind {
	case CharacteristicSymbol:
		return l.CharacteristicSlot(s.Index)
	case DesignValueSymbol:
		return l.DesignValueSlot(s.Index)
	case SizeSymbol:
		return l.FirstSize + s.Index
	case FactorSymbol:
		return l.FirstFactor + s.Index
	case ParameterSymbol:
		return l.FirstParameter + s.Index
	}
	return s.Index
}

// IsRandom reports whether a slot holds a random variable.
func (l Layout) IsRandom(slot int) bool { return slot < l.VariableCount }

// IsDesignValue reports whether a slot holds an X_d.
func (l Layout) IsDesignValue(slot int) bool { return slot >= 2*l.VariableCount && slot < l.FirstSize }

// IsOfVariable reports whether a slot holds an X, an X_k or an X_d.
func (l Layout) IsOfVariable(slot int) bool { return slot < l.FirstSize }

// IsSize reports whether a slot holds a design variable.
func (l Layout) IsSize(slot int) bool { return slot >= l.FirstSize && slot < l.FirstFactor }

// IsFactor reports whether a slot holds a factor.
func (l Layout) IsFactor(slot int) bool { return slot >= l.FirstFactor && slot < l.FirstParameter }

// IsParameter reports whether a slot holds a parameter, which is fixed within a situation unless it is the age.
func (l Layout) IsParameter(slot int) bool { return slot >= l.FirstParameter }
