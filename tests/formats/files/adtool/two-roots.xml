<adtree><node refinement="disjunctive"><label>a</label></node></adtree>
<adtree><node refinement="disjunctive"><label>b</label></node></adtree>
