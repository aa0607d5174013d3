package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"time"
)

// A bundle is the contents of an archive. Its files all get one time and no
// owner, so that one commit always gives the same bytes.
type bundle struct {
	folder   string // that holds every member
	modified time.Time
	members  []member
}

type member struct {
	name   string // in the archive
	source string // on disk
	mode   fs.FileMode
}

// write copies each member to the writer that create returns for it.
func (b bundle) write(create func(name string, mode fs.FileMode, size int) (io.Writer, error)) error {
	for _, m := range b.members {
		data, err := os.ReadFile(m.source)
		if err != nil {
			return err
		}
		w, err := create(path.Join(b.folder, m.name), m.mode, len(data))
		if err != nil {
			return err
		}
		if _, err := w.Write(data); err != nil {
			return err
		}
	}
	return nil
}

func packTarGz(b bundle) ([]byte, error) {
	var data bytes.Buffer
	zipped := gzip.NewWriter(&data)
	archive := tar.NewWriter(zipped)
	err := b.write(func(name string, mode fs.FileMode, size int) (io.Writer, error) {
		return archive, archive.WriteHeader(&tar.Header{Name: name, Mode: int64(mode), Size: int64(size), ModTime: b.modified})
	})
	err = errors.Join(err, archive.Close(), zipped.Close())
	return data.Bytes(), err
}

func packZip(b bundle) ([]byte, error) {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	err := b.write(func(name string, mode fs.FileMode, _ int) (io.Writer, error) {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: b.modified}
		header.SetMode(mode)
		return archive.CreateHeader(header)
	})
	err = errors.Join(err, archive.Close())
	return data.Bytes(), err
}
