;;; recount.el --- Live solution counts for Boolean formulas  -*- lexical-binding: t; -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "27.1") (eglot "1.9"))
;; Keywords: languages, tools
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Major modes for DIMACS, UVL, feature models in XML, SMT-LIB and recount
;; scripts.  Each turns on `recount-mode', which runs `recount lsp' through
;; Eglot and shows the number of solutions in the mode line.  ElDoc shows the
;; figure of the feature or constraint at point, and Flymake shows the problems.

;;; Code:

(require 'cl-lib)
(require 'eglot)
(require 'nxml-mode)

(declare-function eglot-uri-to-path "eglot")

(defgroup recount nil
  "Live solution counts for Boolean formulas."
  :group 'languages)

(defcustom recount-program "recount"
  "The recount program: a name in variable `exec-path', or a file name."
  :type 'string)

(defcustom recount-settings nil
  "Settings for the server, such as (:epsilon 0.2 :redundant :json-false).
They are read when it starts."
  :type 'plist)

;;;; The server

(defclass recount-server (eglot-lsp-server) ()
  :documentation "A `recount lsp' process.")

(cl-defmethod eglot-initialization-options ((_server recount-server))
  "Give `recount-settings' to the server."
  (or recount-settings (make-hash-table)))

(defun recount--contact (&rest _)
  "Tell Eglot how to start the server."
  (list 'recount-server (executable-find recount-program) "lsp"))

(dolist (language '((recount-dimacs-mode . "dimacs") (recount-uvl-mode . "uvl")
                    (recount-smt-mode . "smt-lib") (recount-script-mode . "recount")
                    (recount-xml-mode . "xml")))
  (add-to-list 'eglot-server-programs
               `(((,(car language) :language-id ,(cdr language))) . recount--contact)))

;; The Eglot of Emacs 30 turns %C3%A4 in a URI into two bytes and not into a
;; letter, and then finds no buffer of that name.  It leaves a letter as it is.
(defconst recount--eglot-decodes-uris
  (or (not (fboundp 'eglot-uri-to-path))
      (equal (eglot-uri-to-path "file:///%C3%A4") "/ä"))
  "Whether Eglot finds a file whose name is not ASCII by its URI.")

(defun recount--readable-uri (uri)
  "Return URI in a spelling that Eglot turns into the right file name."
  (if recount--eglot-decodes-uris
      uri
    (replace-regexp-in-string
     "\\(?:%[89a-fA-F][[:xdigit:]]\\)+"
     (lambda (escapes)
       (save-match-data (decode-coding-string (url-unhex-string escapes) 'utf-8)))
     uri t t)))

(cl-defmethod eglot-handle-notification :around
  ((server recount-server) (method (eql textDocument/publishDiagnostics)) &rest params)
  "Pass on the diagnostics in PARAMS of METHOD from SERVER with a readable URI."
  (apply #'cl-call-next-method server method
         (plist-put params :uri (recount--readable-uri (plist-get params :uri)))))

(cl-defmethod eglot-execute :before ((_server recount-server) action)
  "Make the URIs in the edit of ACTION readable."
  (mapc (lambda (change)
          (let ((document (plist-get change :textDocument)))
            (plist-put document :uri (recount--readable-uri (plist-get document :uri)))))
        (plist-get (plist-get action :edit) :documentChanges)))

;;;; The mode line

(defvar-local recount--status nil
  "The server's status for the text as it is now, or nil.")

(defun recount--forget (&rest _)
  "Drop the count, which no longer belongs to the text."
  (setq recount--status nil)
  (force-mode-line-update))

(cl-defmethod eglot-handle-notification
  ((server recount-server) (_method (eql $/recount/status)) &rest status)
  "Keep STATUS from SERVER if it is about a buffer's present text."
  (dolist (buffer (eglot--managed-buffers server))
    (with-current-buffer buffer
      (let ((document (eglot--VersionedTextDocumentIdentifier)))
        (when (and (equal (plist-get document :uri) (plist-get status :uri))
                   (equal (plist-get document :version) (plist-get status :version)))
          (setq recount--status status)
          (force-mode-line-update))))))

(defun recount-status ()
  "Return the count of the current buffer as text, such as \"96 solutions\"."
  (cond ((not (eglot-managed-p)) "recount: off")
        (recount--status (plist-get recount--status :text))
        (t "counting…")))

(defun recount--lighter ()
  "Return the mode line's text, in which a percent sign must be doubled."
  (propertize (concat " [" (replace-regexp-in-string "%" "%%" (recount-status)) "]")
              'help-echo (plist-get recount--status :detail)))

;;;; Commands

(defun recount-sample ()
  "Show a random solution of the current buffer."
  (interactive)
  (let* ((server (or (eglot-current-server) (user-error "Recount is not running in this buffer")))
         (uri (plist-get (eglot--TextDocumentIdentifier) :uri))
         (command `(:command "recount.sample" :arguments [,uri (:quiet t)])))
    (eglot--signal-textDocument/didChange)
    (jsonrpc-async-request
     server :workspace/executeCommand command
     :timeout nil
     :success-fn (lambda (sample)
                   (with-help-window "*recount solution*"
                     (princ (plist-get sample :text))))
     :error-fn (lambda (failure) (message "%s" (plist-get failure :message))))))

(defun recount-copy-count ()
  "Put every digit of the count in the kill ring."
  (interactive)
  (kill-new (or (plist-get recount--status :count) (user-error "There is no count to copy")))
  (message "%s" (plist-get recount--status :detail)))

(defvar recount-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "C-c C-s") #'recount-sample)
    (define-key map (kbd "C-c C-w") #'recount-copy-count)
    map)
  "Keys of `recount-mode'.")

(defun recount--fallback-project (folder)
  "Give Eglot one project for FOLDER and all others that belong to none.
It would start a server for each, and a model would then miss the
unsaved edits to what it imports from a subfolder."
  (when (bound-and-true-p eglot-lsp-context)
    (cons 'transient (expand-file-name (concat (file-remote-p folder) "~/")))))

(define-minor-mode recount-mode
  "Count the solutions of this buffer while it changes."
  :lighter (:eval (recount--lighter))
  (cond
   ((not recount-mode)
    (remove-hook 'after-change-functions #'recount--forget t)
    (remove-hook 'eglot-managed-mode-hook #'recount--forget t)
    (remove-hook 'project-find-functions #'recount--fallback-project t))
   ((not (executable-find recount-program))
    (message "The program \"%s\" was not found: install recount, or set `recount-program'"
             recount-program))
   (t
    (setq-local eglot-send-changes-idle-time 0.1)
    (add-hook 'after-change-functions #'recount--forget nil t)
    (add-hook 'eglot-managed-mode-hook #'recount--forget nil t)
    (add-hook 'project-find-functions #'recount--fallback-project 100 t)
    (eglot-ensure))))

;;;; Major modes

(defun recount--set-up (comment keywords)
  "Set up a major mode with lines that COMMENT starts, and font-lock KEYWORDS."
  (setq-local comment-start comment)
  (setq-local font-lock-defaults (list keywords))
  (when buffer-file-name
    (recount-mode)))

(defun recount--follow-indentation ()
  "Indent as the file does, since that is the structure of a feature tree."
  (let ((step (save-excursion
                (goto-char (point-min))
                (if (re-search-forward "^\\([ \t]+\\)[^ \t\n]" nil t) (match-string 1) "    "))))
    (setq indent-tabs-mode (string-prefix-p "\t" step))
    (setq-local tab-stop-list (unless indent-tabs-mode (list (length step) (* 2 (length step))))))
  (setq-local electric-indent-inhibit t)
  (setq-local indent-line-function #'indent-relative-first-indent-point))

;;;###autoload
(define-derived-mode recount-dimacs-mode prog-mode "DIMACS"
  "Major mode for DIMACS formulas."
  (modify-syntax-entry ?\" ".")
  (recount--set-up "c " '(("^\\s-*\\(?:p\\s-.*\\|c\\s-+\\(?:ind\\|p show\\|p weight\\)\\>\\|[xw]\\)"
                           . font-lock-keyword-face)
                          ("^\\s-*c.*" . font-lock-comment-face)
                          ("-[0-9]+" . font-lock-constant-face))))

(defvar recount-uvl-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "TAB") #'tab-to-tab-stop)
    map)
  "Keys of `recount-uvl-mode'.")

;;;###autoload
(define-derived-mode recount-uvl-mode prog-mode "UVL"
  "Major mode for feature models in the Universal Variability Language."
  (modify-syntax-entry ?/ ". 124b")
  (modify-syntax-entry ?* ". 23")
  (modify-syntax-entry ?\n "> b")
  (dolist (operator '(?! ?& ?| ?< ?= ?>))
    (modify-syntax-entry operator "."))
  (recount--follow-indentation)
  (recount--set-up
   "// " `((,(regexp-opt '("namespace" "include" "imports" "features" "constraints" "as") 'symbols)
            . font-lock-keyword-face)
           (,(regexp-opt '("mandatory" "optional" "alternative" "or" "cardinality"
                           "Boolean" "Integer" "Real" "String")
                         'symbols)
            . font-lock-type-face)
           ("<=>\\|=>\\|[!&|]" . font-lock-builtin-face))))

;;;###autoload
(define-derived-mode recount-xml-mode nxml-mode "Feature model"
  "Major mode for feature models in FeatureIDE's XML and in SXFM."
  (when buffer-file-name
    (recount-mode)))

;;;###autoload
(add-to-list 'magic-mode-alist
             (cons (concat "\\(?:[ \t\r\n]\\|<[?!][^>]*>\\)*"
                           "<\\(?:featureModel\\|extendedFeatureModel\\|feature_model\\)[ \t\r\n>]")
                   'recount-xml-mode))

;;;###autoload
(define-derived-mode recount-smt-mode prog-mode "SMT-LIB"
  "Major mode for SMT-LIB bit-vector formulas."
  (modify-syntax-entry ?\; "<")
  (modify-syntax-entry ?\n ">")
  (recount--set-up
   "; " '(("(\\(assert\\|check-sat\\|let\\|\\(?:declare\\|define\\|set\\|get\\)-[a-z-]+\\)\\_>"
           1 font-lock-keyword-face)
          ("\\_<\\(?:Bool\\|BitVec\\)\\_>" . font-lock-type-face)
          ("#[xb][[:xdigit:]]+" . font-lock-constant-face))))

;;;###autoload
(define-derived-mode recount-script-mode prog-mode "recount"
  "Major mode for scripts of recount's line protocol."
  (recount--set-up "# " '(("^\\s-*\\(?:@\\S-+\\s-+\\)?\\([[:alpha:]]+\\)" 1 font-lock-keyword-face)
                          ("\\<[a-z]+=" . font-lock-variable-name-face)
                          ("\\(?:^\\|\\s-\\)\\(#\\(?:\\s-.*\\)?\\)$" 1 font-lock-comment-face t))))

;;;###autoload
(defun recount-cnf-mode ()
  "Choose the mode of a .cnf file: MySQL and OpenSSL keep settings in such files."
  (if (save-excursion
        (goto-char (point-min))
        (re-search-forward "^[ \t]*\\(?:\\[\\|[[:alnum:]_]+[ \t]*=\\)" 10000 t))
      (conf-mode)
    (recount-dimacs-mode)))

;;;###autoload
(dolist (entry '(("\\.cnf\\'" . recount-cnf-mode)
                 ("\\.\\(?:dimacs\\|dnf\\|[pw]cnf\\)\\'" . recount-dimacs-mode)
                 ("\\.uvl\\'" . recount-uvl-mode)
                 ("\\.smt2\\'" . recount-smt-mode)
                 ("\\.recount\\'" . recount-script-mode)))
  (add-to-list 'auto-mode-alist entry))

(provide 'recount)
;;; recount.el ends here
