<?xml version='1.0'?>
<adtree>
	<node refinement="conjunctive">
		<label>goal</label>
		<node refinement="disjunctive"><label>a</label><parameter domainId="MinCost1" category="basic">1.0</parameter></node>
		<node refinement="disjunctive"><label>a</label><parameter domainId="MinCost1" category="basic">1.0E7</parameter></node>
	</node>
	<domain id="MinCost1"><class>lu.uni.adtool.domains.adtpredefined.MinCost</class></domain>
</adtree>
