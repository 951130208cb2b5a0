package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/app/atomicfile"
	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/export"
	"github.com/gusset/gusset/internal/lang"
)

const (
	toStdout = "-"
	megabyte = 1e6
)

type exportFlags struct {
	export.Order
	export.Options
	out, only string
	maxSize   float64
}

func (a *app) exportCommand() *cobra.Command {
	var f exportFlags
	cmd := &cobra.Command{
		Use:               "export",
		Args:              cobra.ExactArgs(2),
		ValidArgsFunction: completeExport,
		RunE: func(cmd *cobra.Command, args []string) error {
			format, err := f.check(cmd, args[0])
			if err != nil {
				return err
			}
			return a.export(cmd, f, format, args[1])
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.out, "out", "o", "", "")
	flags.IntVar(&f.Count, "count", 0, "")
	flags.StringVar(&f.Seed, "seed", "", "")
	flags.StringVar(&f.only, "only", "", "")
	flags.Float64Var(&f.maxSize, "max-size", 50, "")
	flags.StringSliceVar(&f.Boxes, "boxes", nil, "")
	_ = cmd.RegisterFlagCompletionFunc("only", cobra.FixedCompletions([]string{string(export.Sheets), string(export.Corrections)}, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func formatNames() (names []string) {
	for _, format := range export.Formats {
		names = append(names, format.Name)
	}
	return names
}

func completeExport(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	switch len(args) {
	case 0:
		return formatNames(), cobra.ShellCompDirectiveNoFileComp
	case 1:
		var ids []string
		for _, entry := range banks.List() {
			ids = append(ids, entry.ID)
		}
		return slices.DeleteFunc(ids, func(id string) bool { return !strings.HasPrefix(id, typed) }), cobra.ShellCompDirectiveDefault
	}
	return nil, cobra.ShellCompDirectiveNoFileComp
}

// check finds the format, and settles the options that follow from the flags.
func (f *exportFlags) check(cmd *cobra.Command, name string) (format export.Format, err error) {
	i := slices.Index(formatNames(), strings.ToLower(name))
	if i < 0 {
		return format, usageError{lang.M("export.unknown_format", name, strings.Join(formatNames(), ", "))}
	}
	format, f.Only = export.Formats[i], export.Part(f.only)
	given := cmd.Flags().Changed
	info, absent := os.Stat(f.out)
	f.Folder = f.out != "" && (absent == nil && info.IsDir() || os.IsPathSeparator(f.out[len(f.out)-1]) ||
		absent != nil && format.Name == "svg" && f.out != toStdout && filepath.Ext(f.out) == "")
	f.MaxBytes = int(min(f.maxSize, 2000) * megabyte)
	switch {
	case given("count") && (f.Count < 1 || f.Count > export.MaxCount):
		err = usageError{lang.M("export.count", export.MaxCount)}
	case f.Only != "" && f.Only != export.Sheets && (f.Only != export.Corrections || !format.Folder):
		err = usageError{lang.M("export.only", f.only)}
	case given("boxes") && format.Name != "qti":
		err = usageError{lang.M("export.flag_for", "--boxes", "qti")}
	case given("max-size") && format.Name != "moodle":
		err = usageError{lang.M("export.flag_for", "--max-size", "moodle")}
	case !(f.maxSize >= 0.01):
		err = usageError{lang.M("export.max_size")}
	}
	return format, err
}

func (a *app) export(cmd *cobra.Command, f exportFlags, format export.Format, source string) error {
	if isSource(f.out, source) && !f.Folder {
		return lang.M("export.over_source", f.out)
	}
	f.Language = a.language
	set, err := export.Open(cmd.Context(), source, format, f.Order)
	if err != nil {
		return err
	}
	a.language = cmp.Or(a.language, set.Language)
	stdout, isFile := cmd.OutOrStdout().(*os.File)
	switch onScreen := isFile && term.IsTerminal(int(stdout.Fd())); {
	case f.Folder && !format.Folder:
		f.out, f.Folder = filepath.Join(f.out, set.Name+format.Suffix), false
	case f.out == "" && onScreen:
		f.out = set.Name + format.Suffix
		for n := 2; exists(f.out); n++ {
			f.out = fmt.Sprint(set.Name, "-", n, format.Suffix)
		}
	case f.out == "" || f.out == toStdout:
		if cmd.Flags().Changed("max-size") {
			return usageError{lang.M("export.split_stdout")}
		}
		f.out, f.MaxBytes = toStdout, 0
	}

	bar := a.progressBar(cmd, "export.exporting")
	f.Progress = bar.set
	result, err := format.Write(cmd.Context(), set, f.Options)
	bar.clear()
	if err != nil {
		return err
	}
	if f.out == toStdout {
		_, err = cmd.OutOrStdout().Write(result.Files[0].Content)
	} else {
		err = a.saveExport(cmd, f, result)
	}
	if err != nil {
		return err
	}
	for _, note := range slices.Concat(set.Remarks, result.Notes) {
		a.warn(cmd, lang.M("export.note", printable(note.In(a.language))))
	}
	return nil
}

func (a *app) saveExport(cmd *cobra.Command, f exportFlags, result *export.Result) error {
	var paths lang.List
	size := 0
	for i, file := range result.Files {
		path, suffix := f.out, filepath.Ext(f.out)
		if f.Folder {
			path = filepath.Join(f.out, file.Name)
		} else if i > 0 {
			path = fmt.Sprint(strings.TrimSuffix(path, suffix), ".part", i+1, suffix)
		}
		if err := atomicfile.WriteFile(path, file.Content); err != nil {
			return err
		}
		paths, size = append(paths, path), size+len(file.Content)
	}
	if f.Folder && len(paths) > 2 {
		paths = lang.List{f.out}
	}
	a.say(cmd, "export.wrote", paths, result.Summary, (size+999)/1000)
	return nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// isSource reports whether writing to out would destroy what is being exported.
func isSource(out, source string) bool {
	target, err := os.Stat(out)
	return err == nil && slices.ContainsFunc([]string{source, filepath.Join(source, exam.LockFile)}, func(path string) bool {
		info, err := os.Stat(path)
		return err == nil && os.SameFile(target, info)
	})
}
