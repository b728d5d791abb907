;;; emacs.el --- Tries motly-mode in a real Emacs -*- lexical-binding: t -*-

;;; Commentary:

;; Run in batch mode, in an empty folder, with `motly' on the PATH.

;;; Code:

(require 'eglot)
(require 'ert)
(require 'motly-mode)

(defun motly-test-first-diagnostic ()
  "Wait for the buffer's first diagnostic, and return its text."
  (run-hooks 'post-command-hook)
  (with-timeout (60 (ert-fail "No diagnostic came"))
    (while (not (flymake-diagnostics))
      (accept-process-output nil 0.1)
      (flymake-start)))
  (flymake-diagnostic-text (car (flymake-diagnostics))))

(defun motly-test-type (text keys)
  "Press KEYS at the | in TEXT, and return the text with a | at the cursor."
  (with-temp-buffer
    (switch-to-buffer (current-buffer))
    (let ((motly-use-eglot nil))
      (motly-mode))
    (insert text)
    (search-backward "|")
    (delete-char 1)
    (execute-kbd-macro (kbd keys))
    (insert "|")
    (buffer-string)))

(ert-deftest motly-highlights ()
  (with-temp-buffer
    (insert "sql = <<<\n  it's # text\n>>>\nraw = '''a'b'''\nkey = @true # note\n")
    (let ((motly-use-eglot nil))
      (motly-mode))
    (font-lock-ensure)
    (pcase-dolist (`(,text . ,face) '(("text" . font-lock-string-face)
                                      ("b" . font-lock-string-face)
                                      ("key" . font-lock-variable-name-face)
                                      ("true" . font-lock-constant-face)
                                      ("note" . font-lock-comment-face)))
      (goto-char (point-min))
      (search-forward text)
      (should (eq (get-text-property (1- (point)) 'face) face)))))

(ert-deftest motly-diagnoses-and-formats ()
  (write-region "a=1 a=2" nil "a.motly")
  (with-current-buffer (find-file-noselect "a.motly")
    (should (string-match-p "set twice" (motly-test-first-diagnostic)))
    (set-buffer-modified-p t)
    (save-buffer)
    (should (equal (buffer-string) "a = 1\na = 2\n"))))

(ert-deftest motly-formats-a-dos-file-without-further-returns ()
  (make-directory "dos")
  (write-region "format.line_ending = crlf" nil "dos/motly-config.motly")
  (write-region "a=true\r\n" nil "dos/a.motly")
  (with-current-buffer (find-file-noselect "dos/a.motly")
    (should (string-match-p "true" (motly-test-first-diagnostic)))
    (set-buffer-modified-p t)
    (save-buffer)
    (should (equal (buffer-string) "a = true\n"))))

(ert-deftest motly-dedents-a-typed-closer ()
  (should (equal (motly-test-type "a {|" "RET b RET }") "a {\n  b\n}|"))
  (should (equal (motly-test-type "a = [|" "RET 1 RET ]") "a = [\n  1\n]|")))

(ert-deftest motly-keeps-the-cursor-on-tab ()
  (should (equal (motly-test-type "a {\nke|y = 1\n}" "TAB") "a {\n  ke|y = 1\n}"))
  (should (equal (motly-test-type "a {\n|     key\n}" "TAB") "a {\n  |key\n}")))

(ert-deftest motly-checks-malloy ()
  (write-region "# shape_mape\nview: b" nil "a.malloy")
  (with-current-buffer (find-file-noselect "a.malloy")
    (should (string-match-p "shape_map" (motly-test-first-diagnostic)))))

;;; emacs.el ends here
