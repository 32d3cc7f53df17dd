;;; emacs.el --- An init file as the README gives it, and a user's steps  -*- lexical-binding: t; -*-

;; In a new home folder, Emacs would compile all of Eglot in the background.
(setq native-comp-deferred-compilation nil native-comp-jit-compilation nil)

(add-to-list 'load-path (expand-file-name "emacs" (getenv "EDITORS")))
(require 'recount)

(defun type (keys)
  "Queue KEYS as if they were typed."
  (setq unread-command-events (append unread-command-events keys nil)))

(defun mode-line ()
  (format-mode-line mode-line-format nil (selected-window)))

(defun text-of (buffer)
  (if (buffer-live-p (and buffer (get-buffer buffer))) (with-current-buffer buffer (buffer-string)) ""))

(defun problems ()
  (mapconcat #'flymake-diagnostic-text (flymake-diagnostics) "\n"))

;; Each step is keys to type, or a pattern and the form whose text must come to match it.
(defvar steps
  '("\C-x\C-fcar.uvl\r"
    ("\\[6 solutions\\]" (mode-line))   ; of 8 cars, 2 have a radio and no screen
    "\C-sRadio =\r"
    ("removes 25.0%: 8 without it, 6 with it" (text-of eldoc--doc-buffer))
    "\C-n    Größe | Radio"
    ("\\[4 solutions\\]" (mode-line))
    ("\\[counting…\\]" (progn (save-excursion (insert " ")) (mode-line)))
    "\C-q\n    Screen =>"
    ("\\[no count\\]" (mode-line))
    " !Radio"
    ("\\[2 solutions\\]" (mode-line))
    ("Dead feature: no solution has Radio" (problems))
    "\C-c\C-w"
    ("\\`2\\'" (or (car kill-ring) ""))
    "\C-c\C-s"
    ("\\`Car\n\\(  Screen\n\\)?  Größe\n" (text-of "*recount solution*"))
    "\C-rScreen\C-r\C-r\r\C-e\r\toptional\r\tTouch"
    ("Screen\n \\{16\\}optional\n \\{20\\}Touch\n" (buffer-string))
    ("\\[3 solutions\\]" (mode-line))
    "\C-x\C-fbike.uvl\r"
    ("\\[5 solutions\\]" (mode-line))   ; of 3 * 2, one has a disc and no bell
    ("Redundant: this follows from line 2" (problems))
    "\C-s=> b.Br\r"
    "\exeglot-code-actions\r\r"
    ("=> Bell\n\\'" (buffer-string))
    "\C-x\C-fparts/Brakes.uvl\r"
    ("\\[2 solutions\\]" (mode-line))
    "\C-sRim\r\rDrum"
    ("7 solutions" (with-current-buffer "bike.uvl" (recount-status)))
    "\C-x\C-f../slow/count.cnf\r"
    ("\\[counting…\\]" (mode-line))
    ("\\[count timed out\\]" (mode-line))
    "\C-x\C-f../lamp.xml\r"
    ("\\[7 solutions\\]" (mode-line))
    "\C-x\C-fpom.xml\r"
    ("\\`nxml-mode" (symbol-name major-mode))
    "\C-x\C-fpairs.cnf\r"
    ("\\[2.656 × 10\\^95 solutions\\]" (mode-line)) ; 3^200
    "\C-x\C-fsteps.recount\r"
    ("\\[7 solutions\\]" (mode-line))
    "\C-x\C-fmy.cnf\r"
    ("Conf" (mode-line))))

(defvar folder default-directory)
(defvar deadline (+ (float-time) 60))

(defun finish (verdict)
  (let ((coding-system-for-write 'utf-8))
    (write-region verdict nil (expand-file-name "verdict" folder)))
  (kill-emacs))

(defun take-step ()
  (with-current-buffer (window-buffer)
    (let* ((step (car steps))
           (text (and (consp step) (condition-case failure (eval (cadr step) t)
                                     (error (format "%S" failure))))))
      (cond ((null step) (finish "passed"))
            ((or (stringp step) (string-match-p (car step) text))
             (when (stringp step) (type step))
             (setq steps (cdr steps) deadline (+ (float-time) 60)))
            ((> (float-time) deadline)
             (finish (format "never saw %s in\n%s\n%s\n%s" (car step) text (buffer-string) (text-of "*Messages*"))))))))

(setq inhibit-startup-screen t auto-save-default nil eglot-confirm-server-initiated-edits nil)
(run-with-timer 0.1 0.05 #'take-step)
