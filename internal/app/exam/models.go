package exam

// Models returns a student's variant of each exercise, as a model file with fixed values.
func (e *Exam) Models(s *Student) ([]string, error) {
	var files []string
	for _, d := range e.lock.drawnFor(s) {
		v, err := e.lock.restore(&e.restorer, d)
		if err != nil {
			return nil, err
		}
		files = append(files, v.TOML())
	}
	return files, nil
}
