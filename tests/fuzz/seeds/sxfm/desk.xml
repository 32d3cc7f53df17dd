<meta><data name="by">x</data></meta>
<feature_tree>
:r Desk (desk)
	:m Top(top)
		:g (g1) [1,*]
			: Oak &amp; ash(oak)
			: Glass
	:o Top (b)
	:g [0,1]
		: A(a)
</feature_tree>
<constraints>
c1: ~Glass or ~b
c2:<![CDATA[a]]> OR oak
</constraints>
</feature_model>
