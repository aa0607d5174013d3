package main

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// companions lists what goes into an archive beside the program.
func (p platform) companions() ([]member, error) {
	var members []member
	for _, root := range []string{"LICENSE", "README.md", "docs", "schema", "testdata"} {
		err := filepath.WalkDir(root, func(file string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() && filepath.Ext(file) != ".go" {
				members = append(members, member{filepath.ToSlash(file), file, 0o644})
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	licences, err := p.licences()
	return append(members, licences...), err
}

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice)`)

// licences lists the licence files of Go and of each module that is linked into the program.
func (p platform) licences() ([]member, error) {
	const format = `{{if .Standard}}go {{.Root}}{{else if not .Module.Main}}{{.Module.Path}} {{.Module.Dir}}{{end}}`
	listing, err := p.goCommand("list", "-deps", "-f", format, mainPackage)
	if err != nil {
		return nil, err
	}
	var members []member
	for _, line := range slices.Compact(slices.Sorted(strings.SplitSeq(listing, "\n"))) {
		module, folder, _ := strings.Cut(line, " ")
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		before := len(members)
		for _, entry := range entries {
			if name := entry.Name(); !entry.IsDir() && licenceName.MatchString(name) {
				members = append(members, member{path.Join("licenses", module, name), filepath.Join(folder, name), 0o644})
			}
		}
		if len(members) == before {
			return nil, fmt.Errorf("%s has no licence file in %s", module, folder)
		}
	}
	return members, nil
}
