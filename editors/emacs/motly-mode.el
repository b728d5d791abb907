;;; motly-mode.el --- Major mode for MOTLY files -*- lexical-binding: t -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: languages
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Highlighting and indentation for MOTLY.  With Eglot installed, the mode
;; also starts `motly lsp' for diagnostics, and formats the buffer on save.
;; Malloy files get the diagnostics too.

;;; Code:

(defvar eglot-server-programs)
(declare-function eglot-ensure "eglot")
(declare-function eglot-managed-p "eglot")
(declare-function eglot-format-buffer "eglot")

(defgroup motly nil
  "Editing MOTLY files."
  :group 'languages)

(defcustom motly-use-eglot t
  "Whether to start `motly lsp' through Eglot."
  :type 'boolean)

(defcustom motly-format-on-save t
  "Whether to format a buffer before it is saved."
  :type 'boolean)

(defcustom motly-indent-offset 2
  "The columns of one level of indentation."
  :type 'integer)

(defvar motly-mode-syntax-table
  (let ((table (make-syntax-table)))
    (modify-syntax-entry ?# "<" table)
    (modify-syntax-entry ?\n ">" table)
    (dolist (delimiter '(?\" ?' ?`))
      (modify-syntax-entry delimiter "\"" table))
    (dolist (mark '(?$ ?= ?- ?< ?>))
      (modify-syntax-entry mark "." table))
    table))

(defun motly--fence-string (start)
  "Mark the multi-line string that opens at START, if one does."
  (let ((opener (match-string 0)))
    (unless (nth 8 (save-excursion (syntax-ppss start)))
      (put-text-property start (1+ start) 'syntax-table (string-to-syntax "|"))
      (when (re-search-forward
             (cond ((not (equal opener "<<<"))
                    (concat "\\=\\(?:[^\\]\\|\\\\\\(?:.\\|\n\\)\\)*?" opener))
                   ((looking-at-p "[ \t]*$") "^[ \t]*>>>[ \t]*$")
                   (t ">>>"))
             nil 'move)
        (skip-chars-backward " \t")
        (put-text-property (1- (point)) (point) 'syntax-table (string-to-syntax "|"))))))

(defun motly--propertize (start end)
  "Mark the multi-line strings between START and END."
  (let ((state (save-excursion (syntax-ppss start))))
    (goto-char (if (eq (nth 3 state) t) (nth 8 state) start)))
  (while (and (< (point) end) (re-search-forward "<<<\\|\"\"\"\\|'''" end t))
    (motly--fence-string (match-beginning 0))))

(defvar motly-font-lock-keywords
  '(("@[0-9][-+:.0-9TZ]*" . font-lock-type-face)
    ("@[[:alnum:]_.]+" . font-lock-constant-face)
    ("\\$[]^.[_[:alnum:]]*" . font-lock-function-name-face)
    ("[=[,][ \t]*\\(-?[0-9.]+\\(?:[eE][-+]?[0-9]+\\)?\\)\\_>" 1 font-lock-constant-face)
    ("=[ \t]*\\([[:alnum:]_]+\\)" 1 font-lock-doc-face)
    ("-[[:alnum:]_.]+" . font-lock-keyword-face)
    ("\\([[:alnum:]_.]+\\)[ \t]*[=:{]" 1 font-lock-variable-name-face)))

(defun motly-indent-line ()
  "Indent the current line by its depth, unless it is inside a string."
  (let ((state (save-excursion (syntax-ppss (line-beginning-position))))
        (closes (save-excursion (back-to-indentation) (looking-at-p "[]}]"))))
    (if (nth 3 state)
        'noindent
      (let ((column (* motly-indent-offset (max 0 (- (car state) (if closes 1 0))))))
        (if (<= (current-column) (current-indentation))
            (indent-line-to column)
          (save-excursion (indent-line-to column)))))))

(defun motly--format-on-save ()
  "Format the buffer, if that is wanted and the server is running."
  (when (and motly-format-on-save (featurep 'eglot) (eglot-managed-p))
    (eglot-format-buffer)))

;;;###autoload
(defun motly-start-server ()
  "Attach `motly lsp' to the buffer, if that is wanted and possible."
  (when (and motly-use-eglot (executable-find "motly") (require 'eglot nil t))
    ;; Last in the list, so that a server which the user has chosen wins.
    (add-to-list 'eglot-server-programs (list major-mode "motly" "lsp") t)
    (eglot-ensure)))

;;;###autoload
(define-derived-mode motly-mode prog-mode "MOTLY"
  "Major mode for MOTLY files."
  (setq-local comment-start "# "
              indent-tabs-mode nil
              electric-indent-chars (append '(?\} ?\]) electric-indent-chars)
              indent-line-function #'motly-indent-line
              syntax-propertize-function #'motly--propertize
              font-lock-defaults '(motly-font-lock-keywords))
  (add-hook 'before-save-hook #'motly--format-on-save nil t)
  (motly-start-server))

;;;###autoload
(define-derived-mode motly-malloy-mode prog-mode "Malloy"
  "Major mode that checks the annotations of a Malloy file."
  (setq-local comment-start "// ")
  (motly-start-server))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.motly\\'" . motly-mode))

;; Last in the list, so that a full mode for Malloy wins.
;;;###autoload
(add-to-list 'auto-mode-alist '("\\.malloy\\(?:nb\\|sql\\)?\\'" . motly-malloy-mode) t)

;;;###autoload
(add-hook 'malloy-mode-hook #'motly-start-server)

(provide 'motly-mode)
;;; motly-mode.el ends here
