;;; emacs.el --- Tries motly-mode in a real Emacs -*- lexical-binding: t -*-

;;; Commentary:

;; Run in batch mode, in an empty folder, with `motly' on the PATH.

;;; Code:

(require 'eglot)
(require 'ert)
(require 'motly-mode)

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
    (run-hooks 'post-command-hook)
    (with-timeout (60 (ert-fail "No diagnostic came"))
      (while (not (flymake-diagnostics))
        (accept-process-output nil 0.1)
        (flymake-start)))
    (should (string-match-p "set twice" (flymake-diagnostic-text (car (flymake-diagnostics)))))
    (set-buffer-modified-p t)
    (save-buffer)
    (should (equal (buffer-string) "a = 1\na = 2\n"))))

;;; emacs.el ends here
