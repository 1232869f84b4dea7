<?xml version='1.0'?>
<adtree>
	<node refinement="disjunctive"><label>R & D</label></node>
</adtree>
