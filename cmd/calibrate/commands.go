package main

import (
	"github.com/spf13/pflag"

	"github.com/codecalibration/calibrate/calibration"
)

// A command is one verb of the program, with its help.
type command struct {
	name    string
	args    string // as the usage line shows them
	reads   inputArguments
	summary string // one line, for the list of commands
	details string
	example string
	// declare adds the command's flags, and returns what to do once they are parsed.
	declare func(*pflag.FlagSet) func(invocation) error
}

// commands are in the order in which the help lists them.
var commands = []command{
	{
		name:    "run",
		args:    "STUDY",
		reads:   firstArgument,
		summary: "calibrate the factors, and write a workbook, a PDF and the JSON result",
		details: "Finds the factors, within their bounds, that bring the situations' β closest to the target.\n" +
			"The files NAME.xlsx, NAME.pdf and NAME.json go into NAME-results, where NAME is the study's.",
		example: "calibrate run eurocode.yaml --step 0.05 --beta-min 3.0 --firmness -o results",
		declare: computation{compute: calibration.Run, alwaysWrites: true, flags: runFlags}.declare,
	},
	{
		name:    "check",
		args:    "STUDY",
		reads:   firstArgument,
		summary: "give the β of every situation under the current factors",
		details: "Sizes every situation by the rules and computes its β. Nothing is optimised.",
		example: "calibrate check eurocode.yaml --set gamma_G=1.2 --set gamma_Q=1.75",
		declare: computation{compute: calibration.Check, flags: checkFlags}.declare,
	},
	{
		name:    "design",
		args:    "STUDY",
		reads:   firstArgument,
		summary: "size each situation to the target, and give its partial factors",
		details: "Finds the z at which each situation has exactly the target β, and compares its design point\n" +
			"with the characteristic values. The rules and factors are not needed. With --by, the design values\n" +
			"are the standard ones of EN 1990 or those of one joint point, and the β that they deliver follows.",
		example: "calibrate design plastic-section.yaml --target 4.3",
		declare: computation{compute: calibration.Design, flags: designFlags}.declare,
	},
	{
		name:    "analyse",
		args:    "STUDY",
		reads:   firstArgument,
		summary: "give the reliability of the limit state as it is written",
		details: "Computes β, the design point and the importance of each variable. Nothing is sized,\n" +
			"so a design variable needs a value, from the parameters or from --set.",
		example: "calibrate analyse member.yaml --set z=12 --method integral",
		declare: computation{compute: calibration.Analyse, flags: analyseFlags}.declare,
	},
	{
		name:    "fit",
		args:    "DATA",
		reads:   firstArgument,
		summary: "turn tests or a record into a variable, a characteristic and a design value",
		details: "Fits a distribution to a column of a CSV file or a workbook, " +
			"and gives the values of EN 1990, annex D.\n" +
			"With --predicted, it gives the bias, the scatter and the factor of a resistance model; with\n" +
			"--maxima or --minima, return levels; and with --stress, an S–N curve." + fitTopics(),
		example: "calibrate fit cores.csv --column strength --dist lognormal -o results",
		declare: declareFit,
	},
	{
		name:    "compare",
		args:    "A B …",
		reads:   everyArgument,
		summary: "set studies, code formats or saved results side by side",
		details: "Calibrates each study, or reads each saved result, and shows the factors, the reliability and the\n" +
			"inputs that differ. With --code given more than once, each study is computed by each code.",
		example: "calibrate compare eurocode-610ab.yaml " +
			"--code en1990-2002/6.10 --code en1990-2002/6.10ab -o comparison",
		declare: declareCompare,
	},
	{
		name:    "verify",
		args:    "FILE",
		reads:   firstArgument,
		summary: "compute a workbook, a PDF or a JSON result again, and compare its figures",
		details: "Needs no other file. It shows that the figures follow from the study or the data within the file,\n" +
			"not that those are right or are the ones that were agreed: compare the SHA-256 with yours for that.",
		example: "calibrate verify eurocode-results/eurocode.pdf",
		declare: declareVerify,
	},
	{
		name:    "convert",
		args:    "IN OUT",
		reads:   firstArgument,
		summary: "turn a study from YAML into a workbook, or back",
		details: "The extension of OUT says which. Tables are taken in, and comments become notes and the reverse.\n" +
			"An existing file is never replaced.",
		example: "calibrate convert my-study.yaml my-study.xlsx",
		declare: func(*pflag.FlagSet) func(invocation) error { return convert },
	},
	{
		name:    "codes",
		args:    "[NAME] [FILE]",
		summary: "list the built-in codes, targets and variable models, or show one",
		details: "Without NAME, lists the codes, targets and models. With FILE, writes a code as a file that you\n" +
			"can edit and name in a study. An existing file is never replaced.",
		example: "calibrate codes en1990-2002/6.10ab my-code.yaml",
		declare: declareCodes,
	},
	{
		name:    "init",
		args:    "[TEMPLATE] [FILE]",
		summary: "list the templates, or write one to start from",
		details: "FILE ends in .yaml or .xlsx. Without it, the template is printed. " +
			"An existing file is never replaced.",
		example: "calibrate init member my-study.yaml",
		declare: func(*pflag.FlagSet) func(invocation) error { return initStudy },
	},
}
