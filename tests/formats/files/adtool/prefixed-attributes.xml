<t:adtree xmlns:t="urn:tree">
	<t:node t:refinement="conjunctive">
		<t:node><t:label>a</t:label></t:node>
		<t:node><t:label><![CDATA[b]]></t:label></t:node>
		<t:node switch_role="yes"><t:label>guard</t:label></t:node>
	</t:node>
</t:adtree>
