// Package reference holds only tests. They compare the engine with a second model, which takes a study literally:
// it tries every size, lists a code's combinations, draws each variable, steps through the years, and rejects the
// lives that break a condition. It is slow, and shares only the study reader, the formulas and the distributions.
//
// A seeded generator writes small studies that mix two to four features, with loads of either sign and a β near 2.
// Each must agree within the error of the simulation, or be refused by name. A new feature is one entry in
// features_test.go, and its literal meaning in the model. In this folder:
//
//	go test                              # some quick studies
//	go test -studies 2000 -timeout 0 -v  # more, with a count of how they ended
//	go test -studies 2000 -patience 10s  # without those that take the engine long
//	go test -first 731 -studies 1 -v     # one, which is printed
package reference
