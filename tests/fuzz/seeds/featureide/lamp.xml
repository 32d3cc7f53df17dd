<properties/><struct><and abstract="true" mandatory="true" name="Lamp"><description>A &lt;lamp&gt;</description>
<feature name="Dim &amp; go"><attribute name="kg" type="double" value="1.5"/></feature>
<alt mandatory="true" name="Bulb"><feature name="Led"/><feature name='Gas'/></alt>
<or name="Plug"><feature name="A"/><feature name="B"/></or></and></struct>
<constraints><rule><imp><var>Dim &#38; go</var><not><var><![CDATA[Gas]]></var></not></imp></rule>
<rule><eq><conj><var>A</var><var> B </var></conj><disj><var>Led</var><atmost1><var>A</var><var>Gas</var></atmost1></disj></eq></rule>
</constraints><comments><c>c</c></comments><!-- end --></featureModel>
