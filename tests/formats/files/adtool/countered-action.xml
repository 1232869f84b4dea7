<?xml version='1.0'?>
<adtree>
	<node refinement="conjunctive">
		<label>open door</label>
		<node refinement="disjunctive" switchRole="yes"><label>lock</label></node>
	</node>
</adtree>
