package method

import (
	"github.com/codecalibration/calibrate/internal/prob/form"
	"github.com/codecalibration/calibrate/internal/prob/space"
	"github.com/codecalibration/calibrate/internal/prob/system"
)

// An Event is the failure of one limit state, or of a system of them, in the standard normal space.
// It serves one goroutine.
type Event struct {
	Dimensions int
	Members    []system.Component
	// Structure says how the members fail together. It is nil if there is one limit state.
	Structure *system.Structure

	// G is 0 or less within the event, and Hints are surfaces near which a part of it may lie.
	G     form.LimitState
	Hints []form.LimitState
	// IsSmooth is true if G is known to have no kink or jump.
	IsSmooth bool

	Solver *form.Solver

	// These spare the solve of a single limit state any allocation.
	term     [1]Term
	followed [1]form.Point
}

// NewEvent takes one member and no structure, or the members of a system. The solver must be for so many dimensions.
func NewEvent(dimensions int, solver *form.Solver, members []system.Component, structure *system.Structure) *Event {
	e := &Event{Dimensions: dimensions, Members: members, Structure: structure, Solver: solver}
	if structure == nil {
		e.G = members[0].G
		e.Hints = members[0].Hints
		return e
	}
	e.G = systemSurface{members: members, structure: structure}
	for i, member := range members {
		if structure.Uses(i) {
			e.Hints = append(e.Hints, member.G)
			e.Hints = append(e.Hints, member.Hints...)
		}
	}
	return e
}

// A systemSurface is the least g of members in series, and the greatest of members in parallel.
type systemSurface struct {
	members   []system.Component
	structure *system.Structure
}

func (s systemSurface) governing(u []float64) (g float64, member int) {
	return s.structure.Governing(func(i int) float64 { return s.members[i].G.Value(u) })
}

func (s systemSurface) Value(u []float64) float64 {
	g, _ := s.governing(u)
	return g
}

func (s systemSurface) Gradient(u, gradient []float64) float64 {
	g, member := s.governing(u)
	s.members[member].G.Gradient(u, gradient)
	return g
}

// A System is several limit states as one in the physical space. As an event's G it maps u to x once for all members.
type System struct {
	Members   []space.LimitState
	Structure *system.Structure
}

// Eval returns the g of the member that governs, with that member's gradient.
func (s System) Eval(inputs, gradient []float64) float64 {
	g, member := s.Structure.Governing(func(i int) float64 { return s.Members[i].Eval(inputs, nil) })
	if gradient != nil {
		s.Members[member].Eval(inputs, gradient)
	}
	return g
}
