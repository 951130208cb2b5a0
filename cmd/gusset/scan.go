package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/scan"
	"github.com/gusset/gusset/internal/app/scan/pile"
	"github.com/gusset/gusset/internal/lang"
)

// scanned is what scan --json prints.
type scanned struct {
	Pages   []pile.Page   `json:"pages"`
	Answers []pile.Answer `json:"answers"`
	Missing []pile.Slot   `json:"missing"`
}

func (a *app) scanCommand() *cobra.Command {
	var (
		asJSON         bool
		place, dismiss []string
	)
	cmd := &cobra.Command{
		Use:  "scan",
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			e, err := a.openExam(args[0])
			if err != nil {
				return err
			}
			if err := sortByHand(cmd, e, place, dismiss); err != nil {
				return err
			}
			files, err := scanFiles(args[1:])
			if err != nil {
				return err
			}
			bar := a.progressBar(cmd, "scan.reading")
			pages, damaged := scan.Add(cmd.Context(), e, files, bar.set)
			bar.clear()
			if len(pages) == 0 && damaged != nil {
				return damaged
			}
			p, err := pile.Open(e.Dir)
			if err != nil {
				return err
			}
			if len(files) == 0 {
				pages = p.Pages()
			}
			answers, err := scan.Answers(e, p)
			if err != nil {
				return err
			}
			result := scanned{pages, answers, p.Missing()}
			if !asJSON {
				a.sayScanned(cmd, e, p, result)
			} else if err := writeJSON(cmd.OutOrStdout(), result); err != nil {
				return err
			}
			return damaged
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "")
	cmd.Flags().StringArrayVar(&place, "place", nil, "")
	cmd.Flags().StringArrayVar(&dismiss, "dismiss", nil, "")
	return cmd
}

func sortByHand(cmd *cobra.Command, e *exam.Exam, place, dismiss []string) error {
	for _, id := range dismiss {
		if err := pile.Dismiss(cmd.Context(), e.Dir, id); err != nil {
			return err
		}
	}
	for _, order := range place {
		parts := regexp.MustCompile(`^([^=]+)=(.+):(\d{1,4})$`).FindStringSubmatch(order)
		if parts == nil {
			return usageError{lang.M("scan.bad_place", order)}
		}
		student := e.Find(parts[2])
		if student == nil {
			return lang.M("adjust.unknown_student", parts[2])
		}
		page, _ := strconv.Atoi(parts[3])
		if err := scan.Place(cmd.Context(), e, parts[1], student.ID, page); err != nil {
			return err
		}
	}
	return nil
}

// scanFiles takes a folder for the PDFs and pictures in it.
func scanFiles(paths []string) (files []scan.File, err error) {
	kinds := []string{".pdf", ".tif", ".tiff", ".png", ".jpg", ".jpeg", ".heic", ".heif"}
	for _, path := range paths {
		entries, err := os.ReadDir(path)
		if err != nil {
			files = append(files, scan.File{Name: path, Path: path})
			continue
		}
		before := len(files)
		for _, entry := range entries {
			if name := entry.Name(); name[0] != '.' && !entry.IsDir() && slices.Contains(kinds, strings.ToLower(filepath.Ext(name))) {
				files = append(files, scan.File{Name: filepath.Join(path, name), Path: filepath.Join(path, name)})
			}
		}
		if len(files) == before {
			return nil, lang.M("scan.no_files", path)
		}
	}
	return files, nil
}

func (a *app) sayScanned(cmd *cobra.Command, e *exam.Exam, p *pile.Pile, result scanned) {
	count := map[pile.Status]int{}
	var unplaced, incomplete []lang.Msg
	for _, page := range result.Pages {
		count[page.Status]++
		switch page.Status {
		case pile.Repeated:
			unplaced = append(unplaced, lang.M("scan.page_repeated", page.File, page.Index, page.Student, page.Page, page.ID))
		case pile.Foreign:
			unplaced = append(unplaced, lang.M("scan.page_foreign", page.File, page.Index, page.ID))
		case pile.Unreadable:
			unplaced = append(unplaced, lang.M("scan.page_unreadable", page.File, page.Index, page.ID))
		}
	}
	for _, slot := range result.Missing {
		if p.Has(slot.Student) {
			incomplete = append(incomplete, lang.M("scan.missing", slot.Student, slot.Page))
		}
	}
	var numbers, doubtful, others int
	for _, answer := range result.Answers {
		switch {
		case answer.Numeric && answer.Review:
			numbers, doubtful = numbers+1, doubtful+1
		case answer.Numeric && answer.Inked:
			numbers++
		case answer.Review:
			others++
		}
	}
	a.say(cmd, "scan.summary", count[pile.Placed], count[pile.Repeated], count[pile.Blank], count[pile.Foreign], count[pile.Unreadable])
	a.say(cmd, "scan.copies", len(p.Students()), len(e.Students), numbers, doubtful, others)
	section := func(key string, lines []lang.Msg) {
		if len(lines) > 0 {
			fmt.Fprintln(cmd.OutOrStdout())
			a.say(cmd, key, len(lines))
		}
		for _, line := range lines {
			fmt.Fprintln(cmd.OutOrStdout(), " ", printable(line.In(a.language)))
		}
	}
	section("scan.unplaced", unplaced)
	section("scan.incomplete", incomplete)
	if len(result.Answers) > 0 {
		fmt.Fprintln(cmd.OutOrStdout())
		a.say(cmd, "scan.next", quoted(e.Dir))
	}
}
