package store

// Switch reports whether a choice that holds for the whole site is on. Each is off at first.
func (s *Store) Switch(name string) (on bool, err error) {
	err = s.reader.QueryRow(`SELECT count(*) FROM switches WHERE name = ?`, name).Scan(&on)
	return on, err
}

// SetSwitch turns such a choice on or off.
func (s *Store) SetSwitch(name string, on bool) error {
	if on {
		return s.exec(`REPLACE INTO switches VALUES (?)`, name)
	}
	return s.exec(`DELETE FROM switches WHERE name = ?`, name)
}
