<?xml version='1.0'?>
<adtree>
	<node refinement="disjunctive"><label>a</label><parameter domainId="MinTime9" category="basic">Infinity</parameter></node>
</adtree>
