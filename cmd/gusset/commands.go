package main

import "github.com/spf13/cobra"

// commands returns every command; each has a file of its own.
func (a *app) commands() []*cobra.Command {
	return []*cobra.Command{
		// Exams.
		a.openCommand(),
		a.demoCommand(),
		a.generateCommand(),
		a.scanCommand(),
		a.gradeCommand(),
		a.adjustCommand(),

		// Families and models.
		a.listCommand(),
		a.newCommand(),
		a.solveCommand(),
		a.checkCommand(),
		a.drawCommand(),

		// Students.
		a.markCommand(),
		a.practiceCommand(),
		a.serveCommand(),

		// Other systems.
		a.exportCommand(),
	}
}
