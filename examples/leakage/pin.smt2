; A check of a 16-bit PIN, one hexadecimal digit at a time, against the guess 1234.
(set-logic QF_BV)
(declare-const pin (_ BitVec 16))
(define-fun difference () (_ BitVec 16) (bvxor pin #x1234))

; What it is meant to tell: right or wrong.
(declare-const accepted Bool)
(assert (= accepted (= difference #x0000)))

; It stops at the first wrong digit, so its running time tells how many were right.
(declare-const rounds (_ BitVec 3))
(assert (= rounds (ite (distinct ((_ extract 15 12) difference) #x0) #b001
                  (ite (distinct ((_ extract 11 8) difference) #x0) #b010
                  (ite (distinct ((_ extract 7 4) difference) #x0) #b011 #b100)))))

; Its log has a checksum of the PIN, which looks harmless.
(declare-const logged (_ BitVec 16))
(assert (= logged (bvand pin (bvlshr pin #x0001))))
