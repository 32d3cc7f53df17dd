(set-option :print-success true)
(set-option :produce-unsat-cores true)
(declare-const x (_ BitVec 4))(declare-const p Bool)
(declare-const a (Array (_ BitVec 4) (_ BitVec 4)))
(set-option :print-success false)
(assert (! (bvult x #x5) :named low))
(check-sat)(get-model)(get-value (x (bvadd x
 #x1) a))(get-assignment)
(get-count)(get-count (p) (x))(get-probability (= x #x1))(get-samples 3)
(check-sat-assuming (p (= x #x7)))(get-unsat-assumptions)(get-unsat-core)
(push)(assert (= (select a #x1) x))(get-samples 2)(assert (= (select a x) #x3))(get-count)(get-count :project (x) :epsilon 0.1)(check-sat)(get-model)(pop)
(declare-weight p 1e-30)(get-count (p))(get-count (false))(get-probability p :method hash)
(get-info :all-statistics)(get-option :timeout)(set-option :timeout 200)(get-option :timeout)(set-option :foo 1)(set-option :epsilon -1)
(assert (and p
  y)) foo ) (echo "a""b")
(reset)(declare-const x Bool)(check-sat)
(assert (x
