<?xml version='1.0'?>
<adtree>
	<node refinement="disjunctive"><label>a</label><label>b</label></node>
</adtree>
