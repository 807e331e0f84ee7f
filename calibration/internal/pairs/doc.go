// Package pairs holds only tests. They put every two features of a study together, and require that the study is
// either refused by name, or else that
//
//   - each figure that a run derives equals a fresh computation of the changed study, and
//   - neither the order in which the study is written nor its units change any figure.
//
// They use nothing but the public API. A new feature is one entry in features_test.go, and then meets all others.
// In this folder:
//
//	go test                                         # the pairs, each with some of the checks
//	go test -all-pairs -timeout 30m                 # every pair with every check, but for the slowest few
//	go test -all-pairs -slowest -timeout 0          # those too, with every trial computed afresh
//	go test -all-pairs -run Pairs/given,yearly/life # one check of one pair
//
// plan_test.go says what each of these leaves out.
package pairs
